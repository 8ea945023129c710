package org.copeflow.models.basin.wilson;

import org.copeflow.models.api.InvalidInputException;
import org.copeflow.models.api.Parameters;

/**
 * Wilson's rate functions, one for each equation of docs/models/basin.md. Temperatures are in degC, lengths in mm,
 * weights in ug and rates per day. An animal of weight w grows by {@code growthCoefficient * w^0.75} a day.
 */
public final class WilsonRates {
    private static final double KELVIN = 273.15;
    private static final double HOURS_PER_DAY = 24;

    public final int sizeClasses;

    private final Parameters parameters;
    private final double upperTemperature;
    private final double lowerTemperature;
    private final double coldSlope;
    private final double warmSlope;
    private final double normaliser;
    private final double assimilationScale;
    private final double respirationScale;
    private final double logRespirationQ10;
    private final double coldest;
    private final double warmest;
    private final double eggIntercept;
    private final double eggSlope;
    private final double moultCoefficient;
    private final double moultExponent;
    private final double moultIntercept;
    private final double moultSlope;
    private final double feedingTimeFraction;
    private final double femaleFraction;
    private final double starvationThreshold;
    private final double starvationPerDeficit;
    private final double diapauseGrowthScale;
    private final double perDiapauseGrowthScale;
    private final double logDiapauseQ10;

    public WilsonRates(Parameters p) {
        parameters = p;
        sizeClasses = p.whole("size_classes");
        upperTemperature = p.number("ingestion_upper_temperature");
        lowerTemperature = p.number("ingestion_lower_temperature");
        coldSlope = p.number("ingestion_cold_slope");
        warmSlope = p.number("ingestion_warm_slope");
        normaliser = p.number("ingestion_normaliser");
        assimilationScale = p.number("assimilation_efficiency") * p.number("ingestion_scale");
        respirationScale = p.number("respiration_scale");
        logRespirationQ10 = Math.log(p.number("respiration_q10"));
        coldest = p.number("size_coldest");
        warmest = p.number("size_warmest");
        eggIntercept = p.number("egg_carbon_intercept");
        eggSlope = p.number("egg_carbon_slope");
        moultCoefficient = p.number("moult_weight_coefficient");
        moultExponent = p.number("moult_weight_exponent");
        moultIntercept = p.number("moult_length_intercept");
        moultSlope = p.number("moult_length_slope");
        feedingTimeFraction = p.number("feeding_time_fraction");
        femaleFraction = p.number("female_fraction");
        starvationThreshold = p.number("starvation_threshold");
        starvationPerDeficit = 1 / p.number("starvation_scale");
        diapauseGrowthScale = p.number("diapause_growth_scale");
        perDiapauseGrowthScale = 1 / diapauseGrowthScale;
        logDiapauseQ10 = Math.log(p.number("diapause_q10"));
        if (coldest >= warmest) {
            throw new InvalidInputException("size_coldest must be below size_warmest.");
        }
        if (length(Math.max(warmest, p.number("weight_reference_temperature"))) <= 0) {
            throw new InvalidInputException("length_slope is so steep that warm-born adults have no length; lower it.");
        }
    }

    /** born = clamp(floor(B (T - Tlo) / (Thi - Tlo)), 0, B - 1) */
    public int birthClass(double temperature) {
        int sizeClass = (int) (sizeClasses * (temperature - coldest) / (warmest - coldest));
        return Math.max(0, Math.min(sizeClasses - 1, sizeClass));
    }

    /** len(T) = 0.9 (3073 - 39.1 T) / 1000 */
    private double length(double temperature) {
        double line = parameters.number("length_intercept") - parameters.number("length_slope") * temperature;
        return parameters.number("length_factor") * line / 1000;
    }

    /** L = len(Tlo + (b + 0.5) (Thi - Tlo) / B) */
    public double classLength(int sizeClass) {
        return length(coldest + (sizeClass + 0.5) * (warmest - coldest) / sizeClasses);
    }

    /** w / w0 = (L / len(10))^3.57 */
    public double weightFactor(double length) {
        double reference = length(parameters.number("weight_reference_temperature"));
        return Math.pow(length / reference, parameters.number("juvenile_weight_exponent"));
    }

    /** w = 4.39 L^3.57 */
    public double adultWeight(double length) {
        return parameters.number("adult_weight_coefficient")
                * Math.pow(length, parameters.number("adult_weight_exponent"));
    }

    /** I = P5 / (1 + exp(P3/K - P3/P1) + exp(P4/P2 - P4/K)) */
    public double ingestionFactor(double temperature) {
        double kelvin = temperature + KELVIN;
        return normaliser
                / (1
                        + Math.exp(coldSlope / kelvin - coldSlope / upperTemperature)
                        + Math.exp(warmSlope / lowerTemperature - warmSlope / kelvin));
    }

    /** 24 AE mu I(T): the gain in the growth coefficient when food saturates */
    public double assimilation(double temperature) {
        return HOURS_PER_DAY * assimilationScale * ingestionFactor(temperature);
    }

    /** 24 lambda Q10^(T/10): the loss in the growth coefficient */
    public double respiration(double temperature) {
        return HOURS_PER_DAY * respirationScale * Math.exp(logRespirationQ10 * temperature / 10);
    }

    /** G = f assimilation - respiration */
    public static double growthCoefficient(double assimilation, double respiration, double foodSaturation) {
        return foodSaturation * assimilation - respiration;
    }

    /** Gsat = max(G at f = 1, 0) */
    public static double saturatedGrowthCoefficient(double assimilation, double respiration) {
        return Math.max(growthCoefficient(assimilation, respiration, 1), 0);
    }

    /** egg = 0.216 - 0.00255 T */
    public double eggCarbon(double temperature) {
        return eggIntercept - eggSlope * temperature;
    }

    /** Cm = 2.307e-10 (2084 - 27.4 T)^3.52 */
    private double moultCarbon(double temperature) {
        return moultCoefficient * Math.pow(moultIntercept - moultSlope * temperature, moultExponent);
    }

    /** gsat = Gsat / (4 (Cm^0.25 - egg^0.25)) 9400/15047 */
    public double saturatedDevelopmentRate(double saturatedGrowth, double temperature) {
        double span = Math.sqrt(Math.sqrt(moultCarbon(temperature))) - Math.sqrt(Math.sqrt(eggCarbon(temperature)));
        return saturatedGrowth / (4 * span) * feedingTimeFraction;
    }

    /** beta / w^0.75 = 0.5 f Gsat / egg */
    public double eggCoefficient(double saturatedGrowth, double foodSaturation, double temperature) {
        return femaleFraction * foodSaturation * saturatedGrowth / eggCarbon(temperature);
    }

    /** starve = max(0, rc - r) / 0.01, for specific growth r = G w^-0.25 */
    public double starvation(double specificGrowth) {
        return specificGrowth < starvationThreshold ? (starvationThreshold - specificGrowth) * starvationPerDeficit : 0;
    }

    /** theta = 1 - clamp(r / rd, 0, 1), for the specific growth of C5 */
    public double diapauseEntryFraction(double specificGrowth) {
        return specificGrowth <= 0
                ? 1
                : specificGrowth >= diapauseGrowthScale ? 0 : 1 - specificGrowth * perDiapauseGrowthScale;
    }

    /** dur at 0 degC = k 36.08 L^2.58, in days */
    public double coldDiapauseDuration(double length) {
        return parameters.number("diapause_duration_factor")
                * parameters.number("diapause_duration_coefficient")
                * Math.pow(length, parameters.number("diapause_length_exponent"));
    }

    /** 2.8^(Td/10): what divides that duration at the overwintering temperature */
    public double diapausePace(double deepTemperature) {
        return Math.exp(logDiapauseQ10 * deepTemperature / 10);
    }
}
