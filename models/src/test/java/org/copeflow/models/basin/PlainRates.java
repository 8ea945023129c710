package org.copeflow.models.basin;

import org.copeflow.models.api.Parameters;
import org.copeflow.models.basin.speirs.SpeirsBiology;
import org.copeflow.models.basin.wilson.WilsonRates;
import org.copeflow.models.common.Stage;

/** Each quantity of the check table, straight from the rate functions, with nothing tabulated or skipped. */
final class PlainRates {
    final SharedRates shared;
    final WilsonRates wilson;
    private final SpeirsBiology speirs;
    final Parameters parameters;

    PlainRates(String model, Parameters parameters) {
        this.parameters = parameters;
        shared = new SharedRates(parameters);
        wilson = model.equals("wilson") ? new WilsonRates(parameters) : null;
        speirs = wilson == null ? new SpeirsBiology(parameters) : null;
    }

    double weight(int stage, double length) {
        if (stage == Stage.JUVENILES) {
            return wilson == null ? parameters.number("adult_weight") : wilson.adultWeight(length);
        }
        return shared.nominalWeight(stage) * (wilson == null ? 1 : wilson.weightFactor(length));
    }

    double saturatedGrowth(double t) {
        return WilsonRates.saturatedGrowthCoefficient(wilson.assimilation(t), wilson.respiration(t));
    }

    private double specificGrowth(int stage, double t, double food, double length) {
        return WilsonRates.growthCoefficient(wilson.assimilation(t), wilson.respiration(t), shared.foodSaturation(food))
                * Math.pow(weight(stage, length), -0.25);
    }

    double saturatedDevelopment(double t) {
        return wilson == null
                ? speirs.saturatedDevelopmentRate(t)
                : wilson.saturatedDevelopmentRate(saturatedGrowth(t), t);
    }

    double development(double t, double food) {
        return shared.developmentRate(saturatedDevelopment(t), food);
    }

    double background(int stage, double t) {
        return shared.backgroundMortality(shared.mortalityTemperatureFactor(t), stage);
    }

    double starvation(int stage, double t, double food, double length) {
        return wilson == null
                ? speirs.starvation(stage, food)
                : (stage == Stage.JUVENILES ? parameters.number("adult_starvation_factor") : 1)
                        * wilson.starvation(specificGrowth(stage, t, food, length));
    }

    double eggs(double t, double food, double length) {
        return wilson == null
                ? speirs.eggsPerAdult(t, food)
                : parameters.number("egg_rate_factor")
                        * wilson.eggCoefficient(saturatedGrowth(t), shared.foodSaturation(food), t)
                        * Math.pow(wilson.adultWeight(length), 0.75);
    }

    double entry(double t, double food, double length) {
        return wilson == null
                ? parameters.number("diapause_entry_fraction")
                : wilson.diapauseEntryFraction(specificGrowth(Stage.C5.index(), t, food, length));
    }

    double duration(double deep, double length) {
        return wilson == null
                ? speirs.diapauseDuration(deep)
                : wilson.coldDiapauseDuration(length) / wilson.diapausePace(deep);
    }
}
