package org.copeflow.models.api;

import java.util.List;

/**
 * A field that a model must be given.
 *
 * @param depths metres down for a profile; empty for one value a cell
 */
public record ForcingNeed(String name, String units, int samplesPerDay, List<Double> depths) {

    public static ForcingNeed daily(String name, String units) {
        return new ForcingNeed(name, units, 1, List.of());
    }
}
