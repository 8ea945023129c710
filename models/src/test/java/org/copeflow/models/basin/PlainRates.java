package org.copeflow.models.basin;

import org.copeflow.models.api.Parameters;
import org.copeflow.models.basin.speirs.PlainSpeirsRates;
import org.copeflow.models.basin.wilson.PlainWilsonRates;

/** Each quantity of the check table, straight from the rate functions, with nothing tabulated or skipped. */
public abstract class PlainRates {
    protected final SharedRates shared;
    protected final Parameters parameters;

    protected PlainRates(Parameters parameters) {
        this.parameters = parameters;
        shared = new SharedRates(parameters);
    }

    static PlainRates of(String model, Parameters parameters) {
        return model.equals("wilson") ? new PlainWilsonRates(parameters) : new PlainSpeirsRates(parameters);
    }

    /** Adult length by size class. */
    protected abstract double[] lengths();

    protected abstract int birthClass(double t);

    protected abstract double weight(int stage, double length);

    protected abstract double saturatedDevelopment(double t);

    protected abstract double starvation(int stage, double t, double food, double length);

    protected abstract double eggs(double t, double food, double length);

    protected abstract double entry(double t, double food, double length);

    protected abstract double duration(double deep, double length);

    double development(double t, double food) {
        return shared.developmentRate(saturatedDevelopment(t), shared.developmentFoodFactor(food));
    }

    double background(int stage, double t) {
        return shared.backgroundMortality(shared.mortalityTemperatureFactor(t), stage);
    }
}
