package org.copeflow.models.basin.wilson;

import org.copeflow.models.basin.FastMath;
import org.copeflow.models.basin.SharedRates;
import org.copeflow.models.common.Stage;

/** Wilson's rates in one cell on one day. Each kernel reuses one instance, because a run has hundreds of millions. */
final class WilsonDailyRates {
    int born; // the size class of today's eggs
    double development; // g: the fraction of egg-to-adult development done in a day
    double mortalityFactor; // gamma times the seasonal factor, for juveniles
    double adultMortalityFactor; // the same for adults
    double warmthMortality; // per day, added in every active stage
    int starvingStages; // a bit for each stage in which any size class starves
    final double[] eggsPerAdult; // beta, by size class
    final double[] diapauseEntry; // theta, by size class
    final double[] diapauseRate; // 1 / dur, by size class

    private final WilsonBiology biology;
    private final SharedRates shared;
    private final WilsonRates rates;
    private double growth; // G

    WilsonDailyRates(WilsonBiology biology) {
        this.biology = biology;
        shared = biology.shared;
        rates = biology.rates;
        eggsPerAdult = new double[biology.sizeClasses];
        diapauseEntry = new double[biology.sizeClasses];
        diapauseRate = new double[biology.sizeClasses];
    }

    /** Sets every rate but the three mortality terms, which an empty cell does not need; the kernel sets those. */
    void set(double temperature, double deepTemperature, double food) {
        double saturation = shared.foodSaturation(food);
        double gain = biology.assimilation.at(temperature);
        double loss = biology.respiration.at(temperature);
        double saturatedGrowth = WilsonRates.saturatedGrowthCoefficient(gain, loss);
        double eggs = shared.eggFactor * rates.eggCoefficient(saturatedGrowth, saturation, temperature);
        double pace = biology.diapausePace.at(deepTemperature);
        growth = WilsonRates.growthCoefficient(gain, loss, saturation);
        born = rates.birthClass(temperature);
        development = shared.developmentRate(saturatedGrowth * biology.developmentPerGrowth.at(temperature), food);
        double[] ofC5 = biology.growthPerCoefficient[Stage.JUVENILES - 1];
        for (int b = 0, n = FastMath.unrolled(biology.sizeClasses); b < n; b++) {
            eggsPerAdult[b] = eggs * biology.adultWeightToThreeQuarters[b];
            diapauseRate[b] = pace * biology.diapauseRateAt0C[b];
            diapauseEntry[b] = biology.diapause ? rates.diapauseEntryFraction(growth * ofC5[b]) : 0;
        }
        starvingStages = 0;
        if (rates.starvation(growth * biology.leastGrowthPerCoefficient) > 0) {
            for (int stage = 0; stage <= Stage.JUVENILES; stage++) {
                // Size class 0 is the largest, so it starves whenever any class does.
                starvingStages |= starvation(stage, 0) > 0 ? 1 << stage : 0;
            }
        }
    }

    /** starve[b][s], per day. */
    double starvation(int stage, int sizeClass) {
        return shared.starvationFactor(stage)
                * rates.starvation(growth * biology.growthPerCoefficient[stage][sizeClass]);
    }
}
