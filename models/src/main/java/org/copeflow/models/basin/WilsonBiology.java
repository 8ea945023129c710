package org.copeflow.models.basin;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.models.api.Parameters;

/** Evaluates {@link WilsonRates} for every size class and stage, with what depends on size alone tabulated. */
final class WilsonBiology implements Biology {
    private final SharedRates shared;
    private final WilsonRates rates;
    private final boolean diapause;
    private final double[] lengths;
    private final double[] adultWeightToThreeQuarters;
    private final double[] coldDiapauseRate;
    /** w^-0.25 by stage and size class. */
    private final double[][] growthPerCoefficient;

    WilsonBiology(Parameters parameters) {
        shared = new SharedRates(parameters);
        rates = new WilsonRates(parameters);
        diapause = parameters.isOn("diapause");
        lengths = IntStream.range(0, rates.sizeClasses)
                .mapToDouble(rates::classLength)
                .toArray();
        adultWeightToThreeQuarters = bySize(length -> Math.pow(rates.adultWeight(length), 0.75));
        coldDiapauseRate = bySize(length -> 1 / rates.coldDiapauseDuration(length));
        growthPerCoefficient = new double[Stage.JUVENILES + 1][];
        Arrays.setAll(growthPerCoefficient, stage -> bySize(length -> Math.pow(weight(stage, length), -0.25)));
    }

    private double weight(int stage, double length) {
        return stage == Stage.JUVENILES
                ? rates.adultWeight(length)
                : shared.nominalWeight(stage) * rates.weightFactor(length);
    }

    private double[] bySize(DoubleUnaryOperator ofLength) {
        return DoubleStream.of(lengths).map(ofLength).toArray();
    }

    @Override
    public void rates(double temperature, double deepTemperature, double food, int dayOfYear, DayRates into) {
        double saturation = shared.foodSaturation(food);
        double assimilation = rates.assimilation(temperature);
        double respiration = rates.respiration(temperature);
        double growth = WilsonRates.growthCoefficient(assimilation, respiration, saturation);
        double saturatedGrowth = WilsonRates.saturatedGrowthCoefficient(assimilation, respiration);
        double eggs = rates.eggCoefficient(saturatedGrowth, saturation, temperature);
        double pace = rates.diapausePace(deepTemperature);
        into.born = rates.birthClass(temperature);
        into.development = shared.developmentRate(rates.saturatedDevelopmentRate(saturatedGrowth, temperature), food);
        double[] ofC5 = growthPerCoefficient[Stage.C5.index()];
        for (int b = 0; b < lengths.length; b++) {
            into.eggsPerAdult[b] = eggs * adultWeightToThreeQuarters[b];
            into.diapauseRate[b] = pace * coldDiapauseRate[b];
            into.diapauseEntry[b] = diapause ? rates.diapauseEntryFraction(growth * ofC5[b]) : 0;
        }
        for (int stage = 0; stage <= Stage.JUVENILES; stage++) {
            // Class 0 is the largest, so it starves whenever any class does.
            double[] ofStage = growthPerCoefficient[stage];
            into.starving[stage] = rates.starvation(growth * ofStage[0]) > 0;
            if (into.starving[stage]) {
                double[] starvation = into.starvation[stage];
                for (int b = 0; b < ofStage.length; b++) {
                    starvation[b] = rates.starvation(growth * ofStage[b]);
                }
            }
        }
    }

    @Override
    public SharedRates shared() {
        return shared;
    }

    @Override
    public int sizeClasses() {
        return lengths.length;
    }

    @Override
    public double weightFactor(int sizeClass) {
        return rates.weightFactor(lengths[sizeClass]);
    }

    @Override
    public double adultWeight(int sizeClass) {
        return rates.adultWeight(lengths[sizeClass]);
    }

    @Override
    public double[] lengths() {
        return lengths.clone();
    }

    @Override
    public int firstDiapauseClass() {
        return shared.classes - 1;
    }

    @Override
    public int lastDiapauseClass() {
        return shared.classes - 1;
    }

    @Override
    public boolean waitsToEmerge() {
        return false;
    }
}
