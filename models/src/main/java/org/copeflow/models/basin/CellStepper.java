package org.copeflow.models.basin;

import java.util.Locale;
import org.copeflow.models.api.InvalidInputException;

/** One day in one cell, as docs/models/basin.md lists it. Each thread has its own stepper. */
final class CellStepper {
    /** No copepod grows from egg to adult in a day; past this the parameters are wrong. */
    private static final double FASTEST_DEVELOPMENT = 1;

    final SurfaceAnimals surface;
    final Diapausers diapausers;
    final DayRates rates;
    /** Room for one stored surface row. */
    final float[] surfaceRow;

    private final Biology biology;

    CellStepper(Biology biology) {
        this.biology = biology;
        surface = new SurfaceAnimals(biology);
        diapausers = new Diapausers(biology);
        rates = new DayRates(biology.sizeClasses());
        surfaceRow = new float[SurfaceAnimals.rowLength(biology)];
    }

    /** The cell's surface clock is {@code clocks[at]}, and its diapause clocks follow. */
    void day(
            double temperature,
            double deepTemperature,
            double food,
            int dayOfYear,
            double seedEggs,
            double[] clocks,
            int at) {
        biology.rates(temperature, deepTemperature, food, dayOfYear, rates);
        if (Double.isNaN(rates.development) || rates.development < 0 || rates.development > FASTEST_DEVELOPMENT) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "the parameters give a development rate of %.3g a day at %.1f degC; it must lie from 0 to 1."
                            + " Check those for growth and development.",
                    rates.development,
                    temperature));
        }
        if (seedEggs > 0) {
            surface.addEggs(rates.born, seedEggs);
        }
        double temperatureFactor = biology.shared().mortalityTemperatureFactor(temperature);
        double classesPerDay = biology.shared().classes * rates.development;
        double clock = clocks[at];
        double left = 1;
        while (left > 0) {
            boolean tick = clock + classesPerDay * left >= 1;
            double days = tick ? (1 - clock) / classesPerDay : left;
            surface.die(days, temperatureFactor, rates);
            surface.addEggs(rates.born, days * surface.sumOverAdults(rates.eggsPerAdult));
            if (tick) {
                surface.tick(rates.diapauseEntry, diapausers);
            }
            clock = tick ? 0 : clock + classesPerDay * days;
            left -= days;
        }
        clocks[at] = clock;
        diapausers.passDay(rates, clocks, at + 1, surface.adults);
    }
}
