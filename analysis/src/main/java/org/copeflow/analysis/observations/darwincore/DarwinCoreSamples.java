package org.copeflow.analysis.observations.darwincore;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.copeflow.analysis.observations.StageGroup;
import org.copeflow.analysis.observations.Taxa;
import org.copeflow.tables.Table;

/** Collects occurrences by sample, taxon and stage, and decides whether an unlisted stage is zero or uncounted. */
final class DarwinCoreSamples {
    static final List<String> COLUMNS =
            List.of("date", "lat", "lon", "sample", "taxon", "stage", "count", "top", "bottom", "sea_bed");

    private static final String UNSTAGED = "unstaged";

    /** What was caught in one layer. */
    static final class Sample {
        /** By taxon, then stage. */
        private final Map<String, Map<String, Double>> densities = new LinkedHashMap<>();

        /** The name, stage and sex of each occurrence. */
        private final Set<List<String>> listed = new HashSet<>();

        private double seaBed;

        /** Adds an occurrence. If its species is empty, it goes under one that its name mentions, or under "other". */
        void add(String name, String species, String lifeStage, String sex, double density) {
            listed.add(List.of(name, lifeStage, sex));
            String taxon = species.isEmpty() ? Taxa.mentioned(name) : species;
            Map<String, Double> byStage = stagesOf(taxon.isEmpty() && !name.isEmpty() ? "other" : taxon);
            String stage = species.isEmpty() ? UNSTAGED : stage(lifeStage, sex);
            // Occurrences of one stage, such as its sexes, are summed. Several with no stage may include nauplii.
            byStage.merge(
                    stage.isEmpty() && byStage.containsKey(stage) ? UNSTAGED : stage,
                    density,
                    (sum, more) -> sum.isNaN() ? more : more.isNaN() ? sum : sum + more);
        }

        private Map<String, Double> stagesOf(String taxon) {
            return densities.computeIfAbsent(taxon, unused -> new LinkedHashMap<>());
        }
    }

    private final Map<DarwinCoreKeys.Key, Sample> samples = new LinkedHashMap<>();

    /** Finds or creates a sample, and records the water depth there. */
    Sample at(DarwinCoreKeys.Key key, double seaBed) {
        Sample sample = samples.computeIfAbsent(key, unused -> new Sample());
        sample.seaBed = seaBed > 0 ? seaBed : Double.NaN;
        return sample;
    }

    /** Takes a density with no stage as its taxon's total, unless stages are listed too. Returns whether any was. */
    boolean resolveUnstaged() {
        boolean anyTotal = false;
        for (Sample sample : samples.values()) {
            for (Map<String, Double> byStage : sample.densities.values()) {
                Double density = byStage.remove("");
                if (density != null) {
                    anyTotal |= byStage.isEmpty();
                    byStage.merge(byStage.isEmpty() ? "total" : UNSTAGED, density, Double::sum);
                }
            }
        }
        return anyTotal;
    }

    /**
     * Replicate hauls of one layer are averaged, so a stage that only some of them caught must be zero in the rest.
     * Events that list the same name, stage and sex are replicates; the others are parts of one haul.
     */
    void addZerosOfReplicates() {
        Function<DarwinCoreKeys.Key, String> castClock = castClocks();
        Map<List<Object>, List<Sample>> layers = new HashMap<>();
        samples.forEach((key, sample) -> layers.computeIfAbsent(
                        List.of(key.visit(), castClock.apply(key), key.top(), key.bottom()),
                        unused -> new ArrayList<>())
                .add(sample));
        for (List<Sample> events : layers.values()) {
            Map<List<String>, Integer> listings = new HashMap<>();
            events.forEach(event -> event.listed.forEach(each -> listings.merge(each, 1, Integer::sum)));
            List<Sample> replicates = events.stream()
                    .filter(event -> event.listed.stream().anyMatch(each -> listings.getOrDefault(each, 0) > 1))
                    .toList();
            Map<String, Set<String>> caught = new TreeMap<>();
            replicates.forEach(event -> event.densities.forEach((taxon, byStage) -> byStage.keySet().stream()
                    .filter(stage -> StageGroup.bitsOf(stage) > 0)
                    .forEach(caught.computeIfAbsent(taxon, unused -> new TreeSet<>())::add)));
            replicates.forEach(event -> caught.forEach((taxon, stages) -> stages.forEach(stage -> {
                Map<String, Double> byStage = event.stagesOf(taxon);
                int bits = StageGroup.bitsOf(stage);
                if (byStage.keySet().stream().allMatch(other -> (StageGroup.bitsOf(other) & bits) == 0)) {
                    byStage.put(stage, 0.0);
                }
            })));
        }
    }

    /**
     * The time of day that tells a layer's cast from the others of its visit. It is empty unless every time has a layer
     * with the same top, because otherwise the times are those at which the nets of one cast were closed.
     */
    private Function<DarwinCoreKeys.Key, String> castClocks() {
        Map<List<Object>, Map<String, Double>> tops = new HashMap<>();
        samples.keySet()
                .forEach(key -> tops.computeIfAbsent(key.visit(), unused -> new HashMap<>())
                        .merge(key.clock(), key.top(), Math::min));
        return key ->
                Set.copyOf(tops.getOrDefault(key.visit(), Map.of()).values()).size() == 1 ? key.clock() : "";
    }

    /** Where datasets are mixed, marks as NaN the stages that a sample's dataset never counts, so they are not zero. */
    void markUncounted(List<String> species) {
        if (samples.keySet().stream()
                        .map(DarwinCoreKeys.Key::dataset)
                        .distinct()
                        .count()
                < 2) {
            return;
        }
        Map<List<Object>, Integer> countedStages = new HashMap<>();
        samples.forEach((key, sample) ->
                sample.densities.forEach((taxon, byStage) -> byStage.forEach((stage, value) -> {
                    int bits = value.isNaN() ? 0 : Math.max(0, StageGroup.bitsOf(stage));
                    countedStages.merge(List.of(key.dataset(), taxon), bits, (some, more) -> some | more);
                })));
        samples.forEach((key, sample) -> species.forEach(name -> {
            int bits = countedStages.getOrDefault(List.of(key.dataset(), name), 0);
            Stream.of("c1", "c2", "c3", "c4", "c5", "female", "male")
                    .filter(stage -> (StageGroup.bitsOf(stage) & bits) == 0)
                    .forEach(stage -> sample.stagesOf(name).putIfAbsent(stage, Double.NaN));
        }));
    }

    /** The long-format table, which has columns of depths only if it is {@code layered}. */
    Table toTable(Table source, boolean layered) {
        int width = layered ? COLUMNS.size() : COLUMNS.indexOf("top");
        List<List<String>> rows = new ArrayList<>();
        Function<DarwinCoreKeys.Key, String> castClock = castClocks();
        Map<Object, String> ids = new HashMap<>();
        samples.forEach((key, sample) -> {
            // Each layer of a cast may be a separate event, so the event must not be part of a cast's id. The position
            // and date are not, so that a row that lacks one can still be traced to its haul.
            List<Object> haul = layered
                    ? List.of(key.dataset(), key.time(), castClock.apply(key))
                    : List.of(key.dataset(), key.time(), key.clock(), key.event(), key.top(), key.bottom());
            String id = ids.computeIfAbsent(haul, unused -> Integer.toString(ids.size()));
            List<String> depths = List.of(cell(key.top()), cell(key.bottom()), cell(sample.seaBed));
            sample.densities.forEach((taxon, byStage) -> byStage.forEach((stage, density) -> {
                var cells = Stream.of(key.date(), cell(key.lat()), cell(key.lon()), id, taxon, stage, cell(density));
                rows.add(Stream.concat(cells, depths.stream()).limit(width).toList());
            }));
        });
        return source.derived(COLUMNS.subList(0, width), rows);
    }

    /** Writes a number with an exponent, so that the table parser cannot take 1.234 for a thousand and more. */
    private static String cell(double number) {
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
