package org.copeflow.models.basin;

import java.util.Locale;
import org.copeflow.models.api.InvalidInputException;
import org.copeflow.models.parts.TemperatureTable;

/** One day in one cell, as docs/models/basin.md lists it. No two threads share a stepper. */
final class CellStepper {
    /** No copepod grows from egg to adult in a day; past this the parameters are wrong. */
    private static final double FASTEST_DEVELOPMENT = 1;

    final SurfaceAnimals surface;
    final Diapausers diapausers;
    final DayRates rates;
    /** Room for one stored surface row. */
    final float[] surfaceRow;

    private final int classes;
    private final TemperatureTable mortalityFactor;
    private double temperatureFactor;
    private double classesPerDay;

    CellStepper(Biology biology, TemperatureTable mortalityFactor) {
        classes = biology.shared().classes;
        surface = new SurfaceAnimals(biology);
        diapausers = new Diapausers(biology);
        rates = biology.newDayRates();
        this.mortalityFactor = mortalityFactor;
        surfaceRow = new float[SurfaceAnimals.rowLength(biology)];
    }

    void setForcing(double temperature, double deepTemperature, double food, int dayOfYear) {
        rates.set(temperature, deepTemperature, food, dayOfYear);
        if (Double.isNaN(rates.development) || rates.development < 0 || rates.development > FASTEST_DEVELOPMENT) {
            throw impossibleDevelopment(temperature);
        }
        temperatureFactor = mortalityFactor.at(temperature);
        classesPerDay = classes * rates.development;
    }

    private InvalidInputException impossibleDevelopment(double temperature) {
        return new InvalidInputException(String.format(
                Locale.ROOT,
                "the parameters give a development rate of %.3g a day at %.1f degC; it must lie from 0 to 1."
                        + " Check those for growth and development.",
                rates.development,
                temperature));
    }

    /** The cell's surface clock is {@code clocks[at]}, and its diapause clocks follow. */
    void day(double seedEggs, double[] clocks, int at) {
        if (seedEggs > 0) {
            surface.addEggs(rates.born, seedEggs);
        }
        double clock = clocks[at];
        double left = 1;
        for (int ticks = advance(clocks, at); ticks > 0; ticks--) {
            double days = (1 - clock) / classesPerDay;
            live(days);
            surface.tick(rates.diapauseEntry, diapausers);
            clock = 0;
            left -= days;
        }
        if (left > 0) {
            live(left);
        }
        diapausers.passDay(rates, clocks, at + 1, surface.adults);
    }

    /** Leaves the clocks just as {@link #day} would. */
    void emptyDay(double[] clocks, int at) {
        advance(clocks, at);
        for (int b = 0; b < rates.diapauseRate.length; b++) {
            diapausers.advance(rates, b, clocks, at + 1);
        }
    }

    /** Runs the surface clock for a day, and returns how often it ticks. */
    private int advance(double[] clocks, int at) {
        double clock = clocks[at] + classesPerDay;
        int ticks = (int) clock;
        clocks[at] = clock - ticks;
        return ticks;
    }

    private void live(double days) {
        surface.die(days, temperatureFactor, rates);
        surface.addEggs(rates.born, days * surface.sumOverAdults(rates.eggsPerAdult));
    }
}
