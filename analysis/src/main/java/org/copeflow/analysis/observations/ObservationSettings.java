package org.copeflow.analysis.observations;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.copeflow.spacetime.Box;
import org.jspecify.annotations.Nullable;

/**
 * The settings of one observation file that a run is scored against.
 *
 * @param bySeason whether to match by day of year alone; if null, true when the forcing is climatological
 * @param radiusKm the greatest distance of a sample from a modelled station
 * @param catchability the fraction of the animals that the gear catches; it multiplies the model's abundance
 * @param years the years whose samples are used; all if empty
 */
public record ObservationSettings(
        String name,
        Path file,
        @Nullable Boolean bySeason,
        double radiusKm,
        double catchability,
        Protocol protocol,
        List<Integer> years,
        Mapping mapping) {

    /**
     * The thresholds for scoring means by cell and calendar month (Wilson's protocol).
     *
     * @param months the calendar months in which a cell must have been sampled
     * @param leastSamples the samples that a cell needs in a month
     * @param logOffset added before taking logs
     */
    public record Protocol(int months, int leastSamples, double logOffset) {
        public static final Protocol WILSON = new Protocol(12, 1, 1);
    }

    /**
     * The user's instructions for reading the file. Anything null or empty is inferred from the table's layout.
     *
     * @param columns the file's column name for each meaning, such as "lat" or "C5"
     * @param layerMetres the thickness of the layer that a count per volume represents
     * @param position the latitude and longitude of every sample, or empty
     * @param rejectAbove by meaning: the highest credible count, in the file's unit
     * @param regions the box of each named region in a table of species shares
     */
    public record Mapping(
            Map<String, String> columns,
            @Nullable String sheet,
            @Nullable String species,
            @Nullable String units,
            @Nullable Gear gear,
            @Nullable Double layerMetres,
            @Nullable Boolean positiveWest,
            @Nullable Boolean dayFirst,
            List<Double> position,
            Map<String, Double> rejectAbove,
            Map<String, Box> regions) {
        public static final Mapping NONE =
                new Mapping(Map.of(), null, null, null, null, null, null, null, List.of(), Map.of(), Map.of());

        /** Whether the user has said which columns hold the counts. */
        public boolean namesCounts() {
            return columns.keySet().stream()
                    .anyMatch(key -> key.equals("count") || StageGroup.BY_MEANING.containsKey(key));
        }
    }

    /** The part of the population that a sampling gear can catch. */
    public enum Gear {
        /** Only the active animals, as the Continuous Plankton Recorder does. */
        SURFACE,
        /** The whole water column, with its diapausers. */
        NET
    }

    /** The keys of a column mapping that stand for columns of counts. */
    public static List<String> countMeanings() {
        return List.copyOf(StageGroup.BY_MEANING.keySet());
    }

    /** Whether the samples of a year are used. */
    public boolean usesYear(int year) {
        return years.isEmpty() || years.contains(year);
    }

    /** Every key of a column mapping: the meanings that a column can have. */
    public static List<String> meanings() {
        String others = "date year month day lat lon station sample top bottom sea_bed taxon stage count";
        return Stream.concat(Stream.of(others.split(" ", -1)), countMeanings().stream())
                .toList();
    }
}
