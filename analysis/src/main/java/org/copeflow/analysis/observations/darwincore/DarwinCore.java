package org.copeflow.analysis.observations.darwincore;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.analysis.observations.CountUnit;
import org.copeflow.analysis.observations.ObservationSettings.Gear;
import org.copeflow.analysis.observations.ObservationSettings.Mapping;
import org.copeflow.analysis.observations.StageGroup;
import org.copeflow.analysis.observations.Taxa;
import org.copeflow.analysis.observations.reader.CountTable;
import org.copeflow.errors.InputException;
import org.copeflow.tables.Table;
import org.jspecify.annotations.Nullable;

/**
 * Converts Darwin Core occurrences, as OBIS and GBIF serve them, to a long-format table with a row for each taxon and
 * stage of a sample. A download may combine datasets, so this class picks one gear and brings the counts to one unit.
 */
public final class DarwinCore {
    public static final String LAYOUT = "Darwin Core";

    private static final String UNSTAGED = "unstaged";
    private static final String OTHER_TAXON = "other";
    private static final List<String> COLUMNS =
            List.of("date", "lat", "lon", "sample", "taxon", "stage", "count", "top", "bottom", "sea_bed");

    /** One depth layer of one haul. */
    private record Sample(
            String dataset, String event, String time, String date, double lat, double lon, double top, double bottom) {
        /** The key shared by all the events that sampled this layer at this time. */
        Sample ofAnyEvent() {
            return new Sample(dataset, "", time, date, lat, lon, top, bottom);
        }
    }

    public final Table table;
    public final Mapping mapping;
    public final List<String> notes = new ArrayList<>();

    private final Table occurrences;
    private final DarwinCoreEvents terms;
    private final DarwinCoreFacts facts;
    private final List<String> taxa;
    private final List<Density> densities;
    private final List<Double> tops;
    private final List<Double> bottoms;

    /** The rows of the occurrences that were taken with the gear being scored. */
    private final BitSet chosen = new BitSet();

    /** Whether to read a table as Darwin Core. It is not if the user has mapped the columns of counts. */
    public static boolean isOne(Table table, Mapping mapping) {
        return table.has("scientificName")
                && Stream.of("occurrenceID", "organismQuantity", "individualCount", "basisOfRecord")
                        .anyMatch(table::has)
                && !mapping.namesCounts();
    }

    public DarwinCore(DarwinCoreArchive archive, Mapping given) {
        occurrences = archive.occurrences();
        if (!given.columns().isEmpty()) {
            throw new InputException(occurrences.file()
                    + " is Darwin Core, which is read by its own terms; remove columns, or map count too.");
        }
        terms = new DarwinCoreEvents(occurrences, archive.events());
        facts = new DarwinCoreFacts(archive);
        taxa = Taxa.species(terms.texts("scientificName"), notes);
        densities = DarwinCoreDensities.of(
                terms,
                facts,
                Optional.ofNullable(given.units()).map(units -> CountUnit.of(occurrences.file(), units)),
                taxa,
                notes);
        tops = terms.numbers("minimumDepthInMeters");
        bottoms = terms.numbers("maximumDepthInMeters");
        Gear gear = chooseGear(given.gear());
        double layer = Objects.requireNonNullElse(
                given.layerMetres(), gear == Gear.SURFACE ? CountUnit.SURFACE_LAYER : Double.NaN);
        boolean volume = isPerVolume(layer);
        boolean layered = Double.isNaN(layer) && chosen.stream().anyMatch(row -> bottoms.get(row) > 0);
        if (layered && counted().anyMatch(row -> tops.get(row).isNaN() && bottoms.get(row) > 0)) {
            notes.add("a haul with no minimumDepthInMeters is taken to reach the surface");
        }
        long level =
                counted().filter(row -> layered && top(row) == bottoms.get(row)).count();
        if (level > 0) {
            notes.add(level + " counts are left out, as their minimumDepthInMeters equals their maximumDepthInMeters;"
                    + " if the net was hauled from there to the surface, remove the minimum, or else set layer_depth");
        }
        table = longTable(layered);
        mapping = new Mapping(
                COLUMNS.stream().skip(3).filter(table::has).collect(Collectors.toMap(key -> key, key -> key)),
                null,
                given.species(),
                volume ? "m-3" : "m-2",
                gear,
                given.layerMetres(),
                given.positiveWest(),
                given.dayFirst(),
                given.position(),
                given.rejectAbove(),
                given.regions());
    }

    /** The selected rows that are of Calanus and have a density. */
    private IntStream counted() {
        return chosen.stream()
                .filter(row -> !taxa.get(row).isEmpty()
                        && !Double.isNaN(densities.get(row).value()));
    }

    /** Selects the CPR's rows or the nets'. The CPR catches only active animals, so they cannot be scored together. */
    private Gear chooseGear(@Nullable Gear set) {
        BitSet recorder = new BitSet();
        Stream.of("samplingProtocol", "datasetName", "collectionCode", "institutionCode")
                .map(terms::texts)
                .forEach(texts -> IntStream.range(0, texts.size())
                        .filter(row -> texts.get(row).matches("(?is).*(\\bCPR\\b|continuous plankton).*"))
                        .forEach(recorder::set));
        chosen.set(0, taxa.size());
        long fromRecorder = counted().filter(recorder::get).count();
        long fromNets = counted().count() - fromRecorder;
        Gear gear = Objects.requireNonNullElse(set, fromRecorder > fromNets ? Gear.SURFACE : Gear.NET);
        boolean surface = gear == Gear.SURFACE;
        if ((surface ? fromRecorder : fromNets) > 0) {
            IntStream.range(0, taxa.size())
                    .filter(row -> recorder.get(row) != surface)
                    .forEach(chosen::clear);
            if (fromRecorder > 0 && fromNets > 0) {
                notes.add((surface ? fromNets + " counts from nets" : fromRecorder + " counts from the CPR")
                        + " are left out, as the rest are of another gear (gear)");
            }
        }
        return gear;
    }

    /** Converts a mixture of units to densities per area, and returns whether the densities are per volume. */
    private boolean isPerVolume(double layer) {
        Set<Boolean> kinds = counted()
                .filter(row -> densities.get(row).value() > 0)
                .mapToObj(row -> densities.get(row).volume())
                .collect(Collectors.toSet());
        if (kinds.isEmpty()) {
            throw new InputException(occurrences.file() + whyNothingIsCounted());
        }
        if (kinds.size() == 1) {
            return kinds.contains(true);
        }
        int[] volumes = counted().filter(row -> densities.get(row).volume()).toArray();
        for (int row : volumes) {
            double metres = Double.isNaN(layer) ? bottoms.get(row) - top(row) : layer;
            densities.set(row, new Density(metres > 0 ? densities.get(row).value() * metres : Double.NaN, false));
        }
        notes.add(volumes.length + " numbers per m3 are multiplied by their layers, or left out if they have none");
        return false;
    }

    private String whyNothingIsCounted() {
        if (taxa.stream().allMatch(String::isEmpty)) {
            return " has no occurrence of a species that can be scored; its scientificName holds "
                    + terms.texts("scientificName").stream()
                            .distinct()
                            .sorted(Comparator.comparing(name -> !name.startsWith("Calanus")))
                            .limit(5)
                            .collect(Collectors.joining(", "))
                    + ". Give a download of one that is modelled, such as Calanus finmarchicus.";
        }
        boolean numbers = Stream.of("organismQuantity", "individualCount")
                .map(terms::numbersAmongText)
                .anyMatch(
                        values -> chosen.stream().anyMatch(row -> !taxa.get(row).isEmpty() && values.get(row) > 0));
        return numbers
                ? " has no Calanus with a number per m2 or m3, in organismQuantityType or sampleSizeUnit; set units to what its counts are per."
                : " says where Calanus was present, but not how many: it has no number above 0 in organismQuantity or"
                        + " individualCount, nor a fact that is an abundance per m2 or m3. Give a download that includes its measurements and facts.";
    }

    private double top(int row) {
        return tops.get(row).isNaN() ? 0 : tops.get(row);
    }

    private Table longTable(boolean layered) {
        List<String> datasets = terms.firstOf("dataset_id", "datasetKey", "datasetName");
        List<String> events = terms.texts("eventID");
        List<String> times = terms.texts("eventDate");
        List<String> dates = DarwinCoreDates.of(terms);
        List<Double> lats = terms.numbers("decimalLatitude");
        List<Double> lons = terms.numbers("decimalLongitude");
        // OBIS adds the water depth to each occurrence.
        List<Double> beds = terms.numbers("bathymetry");
        List<String> stages = termOrFact("lifeStage", facts.stages);
        List<String> sexes = termOrFact("sex", facts.sexes);
        List<String> names = terms.texts("scientificName");
        Map<Sample, Double> bedOf = new HashMap<>();
        Map<Sample, Set<List<String>>> listed = new HashMap<>();
        Map<Sample, Map<String, Map<String, Double>>> samples = new LinkedHashMap<>();
        for (int row : chosen.stream().toArray()) {
            Sample sample = new Sample(
                    datasets.get(row),
                    events.get(row),
                    times.get(row),
                    dates.get(row),
                    lats.get(row),
                    lons.get(row),
                    top(row),
                    bottoms.get(row));
            bedOf.put(sample, beds.get(row) > 0 ? beds.get(row) : Double.NaN);
            listed.computeIfAbsent(sample, unused -> new HashSet<>())
                    .add(List.of(names.get(row), stages.get(row), sexes.get(row)));
            Map<String, Double> byStage = samples.computeIfAbsent(sample, unused -> new LinkedHashMap<>())
                    .computeIfAbsent(
                            taxa.get(row).isEmpty() ? unscored(names.get(row)) : taxa.get(row),
                            unused -> new LinkedHashMap<>());
            String stage = taxa.get(row).isEmpty() ? UNSTAGED : stage(stages.get(row), sexes.get(row));
            // Occurrences of one stage are parts of it, such as its sexes, and are summed. Several with no stage may
            // include nauplii, so they are not a total.
            byStage.merge(
                    stage.isEmpty() && byStage.containsKey(stage) ? UNSTAGED : stage,
                    densities.get(row).value(),
                    (sum, more) -> sum.isNaN() ? more : more.isNaN() ? sum : sum + more);
        }
        nameUnstaged(samples.values());
        if (layered) {
            addZerosOfReplicates(samples, listed);
        }
        markUncounted(samples);
        if (counted().noneMatch(row -> densities.get(row).value() == 0)
                && chosen.stream()
                        .noneMatch(row ->
                                taxa.get(row).isEmpty() && !names.get(row).isEmpty())) {
            notes.add("it has no absences or other taxa, so any sample that caught no Calanus is missing");
        }
        int width = layered ? COLUMNS.size() : COLUMNS.indexOf("top");
        List<List<String>> rows = new ArrayList<>();
        samples.forEach((sample, byTaxon) ->
                byTaxon.forEach((taxon, byStage) -> byStage.forEach((stage, density) -> rows.add(List.of(
                                sample.date,
                                plain(sample.lat),
                                plain(sample.lon),
                                // Each layer of a cast may be an event of its own.
                                sample.dataset + " " + sample.time
                                        + (layered ? "" : " " + sample.event + " " + sample.bottom),
                                taxon,
                                stage,
                                plain(density),
                                plain(sample.top),
                                plain(sample.bottom),
                                plain(requireNonNull(bedOf.get(sample))))
                        .subList(0, width)))));
        return occurrences.derived(COLUMNS.subList(0, width), rows);
    }

    /** The taxon to file an unscored name under: a species that it may include, or else "other". */
    private static String unscored(String name) {
        String mentioned = Taxa.mentioned(name);
        return mentioned.isEmpty() && !name.isEmpty() ? OTHER_TAXON : mentioned;
    }

    /**
     * Replicate hauls of one layer are averaged, so a stage that only some of them caught must be zero in the rest.
     * Events that list the same name, stage and sex are replicates; the others are parts of one haul.
     */
    private static void addZerosOfReplicates(
            Map<Sample, Map<String, Map<String, Double>>> samples, Map<Sample, Set<List<String>>> listed) {
        for (List<Sample> events : samples.keySet().stream()
                .collect(Collectors.groupingBy(Sample::ofAnyEvent))
                .values()) {
            Map<List<String>, Long> listings = events.stream()
                    .flatMap(event -> requireNonNull(listed.get(event)).stream())
                    .collect(Collectors.groupingBy(each -> each, Collectors.counting()));
            List<Map<String, Map<String, Double>>> replicates = events.stream()
                    .filter(event -> requireNonNull(listed.get(event)).stream()
                            .anyMatch(each -> listings.getOrDefault(each, 0L) > 1))
                    .map(event -> requireNonNull(samples.get(event)))
                    .toList();
            Map<String, Set<String>> caught = new TreeMap<>();
            replicates.forEach(byTaxon -> byTaxon.forEach((taxon, byStage) -> byStage.keySet().stream()
                    .filter(stage -> StageGroup.bitsOf(stage) > 0)
                    .forEach(caught.computeIfAbsent(taxon, unused -> new TreeSet<>())::add)));
            replicates.forEach(byTaxon -> caught.forEach((taxon, stages) -> stages.forEach(stage -> {
                Map<String, Double> own = byTaxon.computeIfAbsent(taxon, unused -> new LinkedHashMap<>());
                if (own.keySet().stream()
                        .allMatch(other -> (StageGroup.bitsOf(other) & StageGroup.bitsOf(stage)) == 0)) {
                    own.put(stage, 0.0);
                }
            })));
        }
    }

    /** Takes a taxon's density with no life stage as its total, unless the sample also lists stages of it. */
    private void nameUnstaged(Collection<Map<String, Map<String, Double>>> samples) {
        boolean anyTotal = false;
        for (Map<String, Double> byStage :
                samples.stream().flatMap(byTaxon -> byTaxon.values().stream()).toList()) {
            Double density = byStage.remove("");
            if (density != null) {
                anyTotal |= byStage.isEmpty();
                byStage.merge(byStage.isEmpty() ? "total" : UNSTAGED, density, Double::sum);
            }
        }
        if (anyTotal) {
            notes.add("a species' one occurrence in a sample, with no lifeStage, is taken as all its copepodites");
        }
    }

    /** Marks as NaN the stages of a species that a dataset never counts, so that their absence is not read as zero. */
    private void markUncounted(Map<Sample, Map<String, Map<String, Double>>> samples) {
        if (samples.keySet().stream().map(Sample::dataset).distinct().count() < 2) {
            return;
        }
        Map<String, Map<String, Integer>> covered = new HashMap<>();
        samples.forEach((sample, byTaxon) -> byTaxon.forEach((taxon, byStage) ->
                byStage.forEach((stage, density) -> covered.computeIfAbsent(sample.dataset, unused -> new HashMap<>())
                        .merge(
                                taxon,
                                density.isNaN() ? 0 : Math.max(0, StageGroup.bitsOf(stage)),
                                (some, more) -> some | more))));
        List<String> species = taxa.stream()
                .filter(name -> !name.isEmpty() && !name.equals(CountTable.GENUS))
                .distinct()
                .toList();

        samples.forEach((sample, byTaxon) -> {
            for (String name : species) {
                int counted = requireNonNull(covered.get(sample.dataset)).getOrDefault(name, 0);
                Stream.of("c1", "c2", "c3", "c4", "c5", "female", "male")
                        .filter(stage -> (StageGroup.bitsOf(stage) & counted) == 0)
                        .forEach(stage -> byTaxon.computeIfAbsent(name, unused -> new LinkedHashMap<>())
                                .putIfAbsent(stage, Double.NaN));
            }
        });
    }

    private List<String> termOrFact(String term, Map<Integer, String> byOccurrence) {
        List<String> own = terms.texts(term);
        return IntStream.range(0, own.size())
                .mapToObj(row -> own.get(row).isEmpty() ? byOccurrence.getOrDefault(row, "") : own.get(row))
                .toList();
    }

    /** Writes a number with an exponent, so that the table parser cannot take 1.234 for a thousand and more. */
    private static String plain(double number) {
        String text = Double.toString(number);
        return Double.isNaN(number) ? "" : text.contains("E") ? text : text + "e0";
    }

    /** The stage's label: the sex for adults and for sexed animals with no stage; empty if it is not known. */
    private static String stage(String lifeStage, String sex) {
        String plain = lifeStage
                .toLowerCase(Locale.ROOT)
                .replaceFirst("^(un|not )(known|specified|determined|stated|defined|staged)$|^indetermin.*", "");
        boolean adult =
                plain.isEmpty() || StageGroup.bitsOf(plain) == (StageGroup.FEMALES.bits() | StageGroup.MALES.bits());
        return adult && sex.matches("(?i)f|m|(fe)?male") ? sex.toLowerCase(Locale.ROOT) : plain;
    }
}
