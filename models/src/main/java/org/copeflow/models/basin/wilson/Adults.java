package org.copeflow.models.basin.wilson;

import java.util.Arrays;
import org.copeflow.models.basin.FastMath;
import org.copeflow.models.common.Stage;

/**
 * Wilson's adults, A[b], in the cell being stepped. Background mortality is the same in every size class, so it accumulates
 * in one survival factor, and most days touch only the two sums that the model needs.
 */
final class Adults {
    /** Below this the survival factor is applied to the densities and reset, so that dividing by it stays safe. */
    private static final double LEAST_SURVIVAL = 1e-30;

    /** The sum of w, in ug m-2. */
    double biomass;

    /** The sum of w^0.75, to which egg production is proportional. */
    double laying;

    private final WilsonBiology biology;
    private final double[] weights;
    private final double[] layingWeights;

    /** By size class: the density over {@link #survival}. */
    private final double[] scaled;

    private double survival;
    private double inverseSurvival;

    Adults(WilsonBiology biology) {
        this.biology = biology;
        weights = biology.adultWeights;
        layingWeights = biology.adultWeightToThreeQuarters;
        scaled = new double[biology.sizeClasses];
    }

    void clear() {
        Arrays.fill(scaled, 0);
        biomass = 0;
        laying = 0;
        survival = 1;
        inverseSurvival = 1;
    }

    double density(int sizeClass) {
        return scaled[sizeClass] * survival;
    }

    void add(int sizeClass, double density) {
        scaled[sizeClass] += density * inverseSurvival;
        biomass += density * weights[sizeClass];
        laying += density * layingWeights[sizeClass];
    }

    /** Applies starvation over a span of {@code days}, at a growth coefficient G. */
    void starve(double days, double growth) {
        double[] growthPerCoefficient = biology.growthPerCoefficient[Stage.JUVENILES];
        double exposure = days * biology.shared.starvationFactor(Stage.JUVENILES);
        for (int b = 0, n = FastMath.unrolled(scaled.length); b < n; b++) {
            scaled[b] *= FastMath.decay(exposure * biology.rates.starvation(growth * growthPerCoefficient[b]));
        }
        biomass = sum(weights);
        laying = sum(layingWeights);
    }

    /** Keeps a share of every size class. */
    void survive(double share) {
        biomass *= share;
        laying *= share;
        survival *= share;
        if (survival < LEAST_SURVIVAL) {
            Arrays.setAll(scaled, this::density);
            survival = 1;
        }
        inverseSurvival = 1 / survival;
    }

    /** The sum of a quantity over the adults, given it for one of each size class. */
    double sum(double[] perAdult) {
        double sum = 0;
        for (int b = 0, n = FastMath.unrolled(scaled.length); b < n; b++) {
            sum += perAdult[b] * scaled[b];
        }
        return sum * survival;
    }
}
