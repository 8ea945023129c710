package org.copeflow.analysis.observations;

import java.util.List;

/**
 * One quantity of one species in one file.
 *
 * @param conversion how the file's numbers became animals per m2
 */
public record SampleSeries(
        ObservationSettings settings, String species, StageGroup counted, String conversion, List<Sample> samples) {

    /** The value is per m2, or eggs a female a day; NaN if it was not counted. */
    public record Sample(Haul haul, double value) {}
}
