package org.copeflow.models.basin.wilson;

import java.util.stream.IntStream;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.basin.PlainRates;
import org.copeflow.models.common.Stage;

/** The quantities of the check table, from {@link WilsonRates}. */
public final class PlainWilsonRates extends PlainRates {
    private final WilsonRates wilson;

    public PlainWilsonRates(Parameters parameters) {
        super(parameters);
        wilson = new WilsonRates(parameters);
    }

    @Override
    protected double[] lengths() {
        return IntStream.range(0, wilson.sizeClasses)
                .mapToDouble(wilson::classLength)
                .toArray();
    }

    @Override
    protected int birthClass(double t) {
        return wilson.birthClass(t);
    }

    @Override
    protected double weight(int stage, double length) {
        return stage == Stage.JUVENILES
                ? wilson.adultWeight(length)
                : shared.nominalWeight(stage) * wilson.weightFactor(length);
    }

    @Override
    protected double saturatedDevelopment(double t) {
        return wilson.saturatedDevelopmentRate(saturatedGrowth(t), t);
    }

    @Override
    protected double starvation(int stage, double t, double food, double length) {
        return (stage == Stage.JUVENILES ? parameters.number("adult_starvation_factor") : 1)
                * wilson.starvation(specificGrowth(stage, t, food, length));
    }

    @Override
    protected double eggs(double t, double food, double length) {
        return parameters.number("egg_rate_factor")
                * wilson.eggCoefficient(saturatedGrowth(t), shared.foodSaturation(food), t)
                * Math.pow(wilson.adultWeight(length), 0.75);
    }

    @Override
    protected double entry(double t, double food, double length) {
        return wilson.diapauseEntryFraction(specificGrowth(Stage.C5.index(), t, food, length));
    }

    @Override
    protected double duration(double deep, double length) {
        return wilson.diapauseDurationAt0C(length) / wilson.diapausePace(deep);
    }

    public double ingestionFactor(double t) {
        return wilson.ingestionFactor(t);
    }

    public double eggCarbon(double t) {
        return wilson.eggCarbon(t);
    }

    public double growthCoefficient(double t, double foodSaturation) {
        return WilsonRates.growthCoefficient(wilson.assimilation(t), wilson.respiration(t), foodSaturation);
    }

    private double saturatedGrowth(double t) {
        return WilsonRates.saturatedGrowthCoefficient(wilson.assimilation(t), wilson.respiration(t));
    }

    private double specificGrowth(int stage, double t, double food, double length) {
        return growthCoefficient(t, shared.foodSaturation(food)) * Math.pow(weight(stage, length), -0.25);
    }
}
