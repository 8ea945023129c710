package org.copeflow.analysis.calibration;

import java.util.List;

/** One term of the cost: a value that should lie in a range, which for a sample is a single point. */
public record Misfit(double value, double least, double most, double weight) {
    /** Of a value that should be 0. */
    static Misfit of(double error, double weight) {
        return new Misfit(error, 0, 0, weight);
    }

    static double cost(List<Misfit> misfits) {
        return misfits.stream()
                .mapToDouble(each -> each.weight * Math.pow(each.miss(each.value), 2))
                .sum();
    }

    /** How far a value lies above the range, or, if negative, below it. */
    double miss(double other) {
        return other - Math.max(least, Math.min(most, other));
    }

    Misfit weighted(double factor) {
        return new Misfit(value, least, most, weight * factor);
    }
}
