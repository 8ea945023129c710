package org.copeflow.analysis.calibration;

import java.util.List;

/** One term of the cost: a value, its target range (a single point for a sample), and the weight of its square. */
public record Misfit(double value, double low, double high, double weight) {
    /** A term whose target is 0. */
    static Misfit of(double error, double weight) {
        return new Misfit(error, 0, 0, weight);
    }

    static double cost(List<Misfit> misfits) {
        return misfits.stream()
                .mapToDouble(each -> each.weight * Math.pow(each.residual(each.value), 2))
                .sum();
    }

    /** The signed distance of a value from the target range: positive above it, negative below, and 0 inside. */
    double residual(double other) {
        return other - Math.max(low, Math.min(high, other));
    }

    Misfit weighted(double factor) {
        return new Misfit(value, low, high, weight * factor);
    }
}
