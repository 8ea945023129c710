package org.copeflow.models.basin;

import org.copeflow.models.api.InvalidInputException;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.parts.Stage;

/** Speirs's rate functions. There is one size class. Temperatures are in degC, food in mg C m-3, rates per day. */
final class SpeirsBiology implements Biology {
    private final SharedRates shared;
    private final double coldDevelopment;
    private final double temperatureScale;
    private final double developmentExponent;
    private final double eggIntercept;
    private final double eggSlope;
    private final double adultWeight;
    private final double starvationMortality;
    private final double[] starvationFood;
    private final double entryFraction;
    private final int firstEntryClass;
    private final int lastEntryClass;
    private final double diapauseDuration;
    private final int firstEmergenceDay;
    private final int lastEmergenceDay;

    SpeirsBiology(Parameters p) {
        shared = new SharedRates(p);
        coldDevelopment = p.number("development_rate");
        temperatureScale = p.number("development_temperature_scale");
        developmentExponent = p.number("development_exponent");
        eggIntercept = p.number("egg_rate_intercept");
        eggSlope = p.number("egg_rate_slope");
        adultWeight = p.number("adult_weight");
        starvationMortality = p.number("starvation_mortality");
        starvationFood = Stage.ALL.stream()
                .mapToDouble(stage -> p.number("starvation_food_" + stage.label()))
                .toArray();
        entryFraction = p.isOn("diapause") ? p.number("diapause_entry_fraction") : 0;
        firstEntryClass = p.whole("diapause_first_class") - 1;
        lastEntryClass = p.whole("diapause_last_class") - 1;
        diapauseDuration = p.number("diapause_duration");
        firstEmergenceDay = p.whole("emergence_first_day");
        lastEmergenceDay = p.whole("emergence_last_day");
        if (firstEntryClass > lastEntryClass || lastEntryClass >= shared.classes) {
            throw new InvalidInputException(
                    "diapause_first_class, diapause_last_class and last_class_C5 must not fall, in that order.");
        }
    }

    /** gsat = 0.00675 (1 + T / 10.6)^2.05 */
    double saturatedDevelopmentRate(double temperature) {
        return coldDevelopment * Math.pow(1 + temperature / temperatureScale, developmentExponent);
    }

    /** beta = (12.86 + 3.218 T) f, and never negative */
    double eggsPerAdult(double temperature, double food) {
        return Math.max(0, eggIntercept + eggSlope * temperature) * shared.foodSaturation(food);
    }

    /** starve = 1 - F / FM if F is below FM, else 0 */
    double starvation(int stage, double food) {
        return food < starvationFood[stage] ? starvationMortality * (1 - food / starvationFood[stage]) : 0;
    }

    private boolean isEmergenceDay(int dayOfYear) {
        return firstEmergenceDay <= lastEmergenceDay
                ? dayOfYear >= firstEmergenceDay && dayOfYear <= lastEmergenceDay
                : dayOfYear >= firstEmergenceDay || dayOfYear <= lastEmergenceDay;
    }

    @Override
    public DayRates newDayRates() {
        return new DayRates(1) {
            private double foodToday;

            @Override
            void set(double temperature, double deepTemperature, double food, int dayOfYear) {
                foodToday = food;
                development = shared.developmentRate(saturatedDevelopmentRate(temperature), food);
                eggsPerAdult[0] = eggsPerAdult(temperature, food);
                diapauseEntry[0] = entryFraction;
                diapauseRate[0] = 1 / diapauseDuration;
                emerging = isEmergenceDay(dayOfYear);
                starvingStages = 0;
                for (int stage = 0; stage <= Stage.JUVENILES; stage++) {
                    starvingStages |= starvation(stage, 0) > 0 ? 1 << stage : 0;
                }
            }

            @Override
            double starvation(int stage, int sizeClass) {
                return SpeirsBiology.this.starvation(stage, foodToday);
            }
        };
    }

    @Override
    public SharedRates shared() {
        return shared;
    }

    @Override
    public int sizeClasses() {
        return 1;
    }

    @Override
    public double weightFactor(int sizeClass) {
        return 1;
    }

    @Override
    public double adultWeight(int sizeClass) {
        return adultWeight;
    }

    @Override
    public double[] lengths() {
        return new double[0];
    }

    @Override
    public int firstDiapauseClass() {
        return firstEntryClass;
    }

    @Override
    public int lastDiapauseClass() {
        return lastEntryClass;
    }

    @Override
    public boolean waitsToEmerge() {
        return true;
    }
}
