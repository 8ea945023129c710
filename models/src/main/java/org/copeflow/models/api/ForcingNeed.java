package org.copeflow.models.api;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A forcing field that a model asks for. One sample a day is the daily mean; several are instantaneous values, evenly
 * spaced from local solar midnight.
 *
 * @param depths in metres below the surface, for a profile; empty for one value a cell
 * @param optional whether the model can run without it
 */
public record ForcingNeed(String name, String units, int samplesPerDay, List<Double> depths, boolean optional) {

    public static ForcingNeed daily(String name, String units) {
        return sampled(name, units, 1);
    }

    public static ForcingNeed sampled(String name, String units, int samplesPerDay) {
        return new ForcingNeed(name, units, samplesPerDay, List.of(), false);
    }

    /** A value at every metre from the surface to the bottom, so that a depth is its own index. */
    public static ForcingNeed profile(String name, String units, int samplesPerDay, int bottom) {
        return new ForcingNeed(
                name,
                units,
                samplesPerDay,
                IntStream.rangeClosed(0, bottom).asDoubleStream().boxed().toList(),
                false);
    }

    public ForcingNeed ifAvailable() {
        return new ForcingNeed(name, units, samplesPerDay, depths, true);
    }
}
