package org.copeflow.analysis.observations;

import java.util.List;

/**
 * The samples of one species and stage group in one observation file.
 *
 * @param conversion how the file's numbers were converted to animals per m2, in words
 */
public record SampleSeries(
        ObservationSettings settings, String species, StageGroup quantity, String conversion, List<Sample> samples) {

    /**
     * One haul's value, in animals per m2 or eggs per female per day; NaN if it was not counted. Its {@code toString()}
     * is hashed into calibration.json, so it may not be renamed or reshaped.
     */
    public record Sample(Haul haul, double value) {}
}
