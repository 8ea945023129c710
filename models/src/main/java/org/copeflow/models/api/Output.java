package org.copeflow.models.api;

import java.util.List;

/** A quantity that a model reports for each output period. */
public record Output(String name, String description, String units, Kind kind, List<Axis> axes) {

    /** How daily values are aggregated over an output period. */
    public enum Kind {
        /** In each cell, the mean of the end-of-day values. */
        MEAN,
        /** In each cell, the weighted mean; undefined where the weights sum to zero. */
        WEIGHTED_MEAN,
        /** Summed over the period and the whole domain. */
        DOMAIN_TOTAL
    }

    public static Output of(Kind kind, String name, String units, String description, Axis... axes) {
        return new Output(name, description, units, kind, List.of(axes));
    }

    /** The number of values in a period. */
    public int size(int cells) {
        return axes.stream().mapToInt(Axis::size).reduce(kind == Kind.DOMAIN_TOTAL ? 1 : cells, Math::multiplyExact);
    }
}
