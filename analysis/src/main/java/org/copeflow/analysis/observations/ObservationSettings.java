package org.copeflow.analysis.observations;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.copeflow.spacetime.Box;
import org.jspecify.annotations.Nullable;

/**
 * A file of samples to score against.
 *
 * @param bySeason whether the year of a sample is ignored; if null, it is when the forcing is climatological
 * @param radiusKm how far from a station a sample may lie
 * @param catchability the share of the animals that the gear counts; it multiplies the model
 * @param years whose samples are used; all if empty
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
     * How means in cells and months are scored.
     *
     * @param months that a cell must have samples from, for Wilson's protocol
     * @param leastSamples that a cell-month must have
     * @param logOffset added before taking logs
     */
    public record Protocol(int months, int leastSamples, double logOffset) {
        public static final Protocol WILSON = new Protocol(12, 1, 1);
    }

    /**
     * How to read the file. What is null or absent comes from its layout.
     *
     * @param columns by meaning, such as "lat" or "C5": the file's name for it
     * @param layerMetres the depth that a count per volume stands for
     * @param position latitude and longitude of every sample, or empty
     * @param rejectAbove by meaning: the greatest count that is believed, in the file's unit
     * @param regions by name, for a table of species shares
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

    /** What a gear reaches. */
    public enum Gear {
        /** Only the active animals, as the Continuous Plankton Recorder does. */
        SURFACE,
        /** The whole water column, with its diapausers. */
        NET
    }

    /** The keys of a column mapping that name counts. */
    public static List<String> countMeanings() {
        return List.copyOf(StageGroup.BY_MEANING.keySet());
    }

    /** The keys of a column mapping. */
    public static List<String> meanings() {
        return Stream.concat(
                        Stream.of("date year month day lat lon station sample top bottom sea_bed taxon stage count"
                                .split(" ", -1)),
                        StageGroup.BY_MEANING.keySet().stream())
                .toList();
    }
}
