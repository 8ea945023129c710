package org.copeflow.analysis.observations.darwincore;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.analysis.observations.CountUnit;
import org.copeflow.analysis.observations.ObservationSettings.Gear;
import org.copeflow.analysis.observations.ObservationSettings.Mapping;
import org.copeflow.analysis.observations.Taxa;
import org.copeflow.errors.InputException;
import org.copeflow.tables.Table;
import org.jspecify.annotations.Nullable;

/**
 * Converts Darwin Core occurrences, as OBIS and GBIF serve them, to a long-format table with a row for each taxon and
 * stage of a sample. A download may combine datasets, so this class picks one gear and brings the counts to one unit.
 */
public final class DarwinCore {
    public static final String LAYOUT = "Darwin Core";

    public final Table table;
    public final Mapping mapping;
    public final List<String> notes = new ArrayList<>();

    private final Table occurrences;
    private final DarwinCoreTerms terms;
    private final DarwinCoreFacts facts;
    private final List<String> taxa;
    private final List<Density> densities;
    private final List<Double> tops;
    private final List<Double> bottoms;

    /** The rows of the occurrences that were taken with the gear being scored. */
    private final BitSet selected = new BitSet();

    /** Whether to read a table as Darwin Core. It is not if the user has mapped the columns of counts. */
    public static boolean matches(Table table, Mapping mapping) {
        return table.has("scientificName")
                && Stream.of("occurrenceID", "organismQuantity", "individualCount", "basisOfRecord")
                        .anyMatch(table::has)
                && !mapping.namesCounts();
    }

    public DarwinCore(DarwinCoreArchive archive, Mapping given) {
        occurrences = archive.occurrences();

        terms = new DarwinCoreTerms(occurrences, archive.events());
        facts = new DarwinCoreFacts(archive);
        taxa = Taxa.species(terms.texts("scientificName"), notes);
        Optional<CountUnit> unit =
                Optional.ofNullable(given.units()).map(text -> CountUnit.of(occurrences.file(), text));
        densities = DarwinCoreDensities.of(terms, facts, unit, taxa, notes);
        tops = terms.numbers("minimumDepthInMeters");
        bottoms = terms.numbers("maximumDepthInMeters");
        Gear gear = chooseGear(given.gear());
        double layer = Objects.requireNonNullElse(
                given.layerMetres(), gear == Gear.SURFACE ? CountUnit.CPR_LAYER_METRES : Double.NaN);
        boolean volume = unifyUnits(layer);
        boolean layered = Double.isNaN(layer) && selected.stream().anyMatch(row -> bottoms.get(row) > 0);
        if (layered && countedRows().anyMatch(row -> tops.get(row).isNaN() && bottoms.get(row) > 0)) {
            notes.add("a haul with no minimumDepthInMeters is taken to reach the surface");
        }
        long zeroThickness = countedRows()
                .filter(row -> layered && top(row) == bottoms.get(row))
                .count();
        if (zeroThickness > 0) {
            notes.add(zeroThickness
                    + " counts are left out, as their minimumDepthInMeters equals their maximumDepthInMeters;"
                    + " if the net was hauled from there to the surface, remove the minimum, or else set layer_depth");
        }
        table = longTable(layered);
        mapping = new Mapping(
                DarwinCoreSamples.COLUMNS.stream()
                        .skip(3)
                        .filter(table::has)
                        .collect(Collectors.toMap(key -> key, key -> key)),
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
    private IntStream countedRows() {
        return selected.stream()
                .filter(row -> !taxa.get(row).isEmpty()
                        && !Double.isNaN(densities.get(row).value()));
    }

    /** Selects the CPR's rows or the nets'. The CPR catches only active animals, so they cannot be scored together. */
    private Gear chooseGear(@Nullable Gear configured) {
        BitSet isCpr = new BitSet();
        Stream.of("samplingProtocol", "datasetName", "collectionCode", "institutionCode")
                .map(terms::texts)
                .forEach(texts -> IntStream.range(0, texts.size())
                        .filter(row -> texts.get(row).matches("(?is).*(\\bCPR\\b|continuous plankton).*"))
                        .forEach(isCpr::set));
        selected.set(0, taxa.size());
        long fromCpr = countedRows().filter(isCpr::get).count();
        long fromNets = countedRows().count() - fromCpr;
        Gear gear = Objects.requireNonNullElse(configured, fromCpr > fromNets ? Gear.SURFACE : Gear.NET);
        boolean surface = gear == Gear.SURFACE;
        if ((surface ? fromCpr : fromNets) > 0) {
            IntStream.range(0, taxa.size())
                    .filter(row -> isCpr.get(row) != surface)
                    .forEach(selected::clear);
            if (fromCpr > 0 && fromNets > 0) {
                notes.add((surface ? fromNets + " counts from nets" : fromCpr + " counts from the CPR")
                        + " are left out, as the rest are of another gear (gear)");
            }
        }
        return gear;
    }

    /** Converts a mixture of units to densities per area, and returns whether the densities are per volume. */
    private boolean unifyUnits(double layer) {
        Set<Boolean> kinds = countedRows()
                .filter(row -> densities.get(row).value() > 0)
                .mapToObj(row -> densities.get(row).volume())
                .collect(Collectors.toSet());
        if (kinds.isEmpty()) {
            throw new InputException(occurrences.file() + whyNothingIsCounted());
        }
        if (kinds.size() == 1) {
            return kinds.contains(true);
        }
        int[] volumes = countedRows().filter(row -> densities.get(row).volume()).toArray();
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
                .anyMatch(values ->
                        selected.stream().anyMatch(row -> !taxa.get(row).isEmpty() && values.get(row) > 0));
        return numbers
                ? " has no Calanus with a number per m2 or m3, in organismQuantityType or sampleSizeUnit; set units to what its counts are per."
                : " says where Calanus was present, but not how many: it has no number above 0 in organismQuantity or"
                        + " individualCount, nor a fact that is an abundance per m2 or m3. Give a download that includes its measurements and facts.";
    }

    private double top(int row) {
        return tops.get(row).isNaN() ? 0 : tops.get(row);
    }

    private Table longTable(boolean layered) {
        // OBIS adds the water depth to each occurrence.
        List<Double> beds = terms.numbers("bathymetry");
        List<String> stages = termOrFact("lifeStage", facts.stages);
        List<String> sexes = termOrFact("sex", facts.sexes);
        List<String> names = terms.texts("scientificName");
        DarwinCoreSamples samples = new DarwinCoreSamples();
        DarwinCoreKeys.of(occurrences, terms, selected).forEach((row, key) -> {
            DarwinCoreSamples.Sample sample = samples.at(key, beds.get(row));
            sample.add(
                    names.get(row),
                    taxa.get(row),
                    stages.get(row),
                    sexes.get(row),
                    densities.get(row).value());
        });
        if (samples.resolveUnstaged()) {
            notes.add("a species' one occurrence in a sample, with no lifeStage, is taken as all its copepodites");
        }
        if (layered) {
            samples.addZerosOfReplicates();
        }
        samples.markUncounted(Taxa.identified(taxa));
        boolean otherTaxa = selected.stream()
                .anyMatch(row -> taxa.get(row).isEmpty() && !names.get(row).isEmpty());
        if (!otherTaxa && countedRows().noneMatch(row -> densities.get(row).value() == 0)) {
            notes.add("it has no absences or other taxa, so any sample that caught no Calanus is missing");
        }
        return samples.toTable(occurrences, layered);
    }

    private List<String> termOrFact(String term, Map<Integer, String> byOccurrence) {
        List<String> own = terms.texts(term);
        return IntStream.range(0, own.size())
                .mapToObj(row -> own.get(row).isEmpty() ? byOccurrence.getOrDefault(row, "") : own.get(row))
                .toList();
    }
}
