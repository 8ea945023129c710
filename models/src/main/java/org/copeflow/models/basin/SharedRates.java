package org.copeflow.models.basin;

import java.util.Arrays;
import org.copeflow.models.api.InvalidInputException;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.basin.simd.LaneMath;
import org.copeflow.models.common.Stage;

/**
 * The stage table and the "Shared rates" of docs/models/basin.md. Temperatures are in degC, food in mg C m-3 and rates
 * per day. Development from egg to the end of C5 is divided into classes of equal duration, counted here from 0.
 */
public final class SharedRates {
    public final int classes; // development classes
    public final int[] stageEnds = new int[Stage.JUVENILES]; // by stage: the exclusive end of its classes
    public final int diapauseClasses;
    final double femaleFraction;
    public final double developmentFactor;
    public final double eggFactor;
    public final double perFoodScale; // 1 / Fg
    public final double halfSaturation; // Fh
    public final double exponent; // z
    public final double coldFraction; // g0
    public final double referenceTemperature; // Tc
    public final double crowding; // phi / H

    private final int[] stageOfClass;
    private final double[] nominalWeight = new double[Stage.JUVENILES];
    private final double[] baseMortality = new double[Stage.JUVENILES + 1];
    private final double adultStarvationFactor;

    public SharedRates(Parameters p) {
        classes = p.whole("last_class_C5");
        diapauseClasses = p.whole("diapause_classes");
        developmentFactor = p.number("development_factor");
        eggFactor = p.number("egg_rate_factor");
        adultStarvationFactor = p.number("adult_starvation_factor");
        femaleFraction = p.number("female_fraction");
        perFoodScale = 1 / p.number("development_food_scale");
        halfSaturation = p.number("food_half_saturation");
        exponent = p.number("mortality_exponent");
        coldFraction = p.number("mortality_cold_fraction");
        referenceTemperature = p.number("mortality_reference_temperature");
        crowding = p.number("density_dependence") / p.number("layer_depth");
        stageOfClass = new int[classes];
        int first = 0;
        for (int s = 0; s < Stage.JUVENILES; s++) {
            Stage stage = Stage.ALL.get(s);
            int last = p.whole("last_class_" + stage);
            if (last <= first || last > classes) {
                throw new InvalidInputException("last_class_" + stage + " is " + last
                        + "; the last_class values must rise from each stage to the next.");
            }
            Arrays.fill(stageOfClass, first, last, s);
            stageEnds[s] = last;
            first = last;
            nominalWeight[s] = p.number("weight_" + stage);
            String group = s < Stage.C1.index() ? "nauplius" : s < Stage.C5.index() ? "copepodite" : "C5";
            baseMortality[s] = p.number("background_fraction")
                    * p.number(group + "_mortality_factor")
                    * p.number("mortality_" + stage);
        }
        baseMortality[Stage.JUVENILES] = p.number("adult_mortality");
    }

    /** The index of the stage that a development class belongs to. */
    public int stageOfClass(int developmentClass) {
        return stageOfClass[developmentClass];
    }

    /** The factor on a stage's starvation mortality. */
    public double starvationFactor(int stage) {
        return stage == Stage.JUVENILES ? adultStarvationFactor : 1;
    }

    /** A juvenile stage's dry weight w0, in ug. */
    public double nominalWeight(int stage) {
        return nominalWeight[stage];
    }

    /** Development rate: g = gsat times the food factor, times development_factor. */
    public double developmentRate(double saturatedRate, double foodFactor) {
        return developmentFactor * saturatedRate * foodFactor;
    }

    /** The food factor of development: 1 - exp(-F / Fg). */
    public double developmentFoodFactor(double food) {
        return 1 - LaneMath.exp(-food * perFoodScale);
    }

    /** Food saturation: f = F / (Fh + F). */
    public double foodSaturation(double food) {
        return food / (halfSaturation + food);
    }

    /** The temperature factor of mortality: gamma = g0 + (1 - g0) (max(T, 0) / Tc)^z. */
    public double mortalityTemperatureFactor(double temperature) {
        return coldFraction + (1 - coldFraction) * Math.pow(Math.max(temperature, 0) / referenceTemperature, exponent);
    }

    /** Background mortality: bg = gamma v mu for juveniles, and gamma muA for adults. */
    public double backgroundMortality(double temperatureFactor, int stage) {
        return temperatureFactor * baseMortality[stage];
    }

    /** The density dependence of mortality: 1 + phi W / H, for a surface biomass W in ug m-2. */
    public double crowdingFactor(double biomass) {
        return 1 + crowding * biomass;
    }
}
