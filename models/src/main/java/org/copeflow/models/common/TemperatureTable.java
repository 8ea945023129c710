package org.copeflow.models.common;

import java.util.function.DoubleUnaryOperator;

/**
 * A lookup table for a function of temperature: a cubic polynomial for each sixteenth of a degree. Where a cubic is not
 * accurate to 1e-7, as at a kink or a pole, the function is evaluated directly.
 */
public final class TemperatureTable {
    public static final double COLDEST = -3;
    public static final double WARMEST = 40;

    private static final int PER_DEGREE = 16;
    private static final int INTERVALS = (int) ((WARMEST - COLDEST) * PER_DEGREE + 1);
    private static final double TOLERANCE = 1e-7;

    private final DoubleUnaryOperator exact;
    private final double[] cubics = new double[4 * INTERVALS];

    public TemperatureTable(DoubleUnaryOperator exact) {
        this.exact = exact;
        for (int i = 0; i < INTERVALS; i++) {
            double f0 = sample(i, 0);
            double f1 = sample(i, 1.0 / 3);
            double f2 = sample(i, 2.0 / 3);
            double f3 = sample(i, 1);
            cubics[4 * i] = f0;
            cubics[4 * i + 1] = -5.5 * f0 + 9 * f1 - 4.5 * f2 + f3;
            cubics[4 * i + 2] = 9 * f0 - 22.5 * f1 + 18 * f2 - 4.5 * f3;
            cubics[4 * i + 3] = -4.5 * f0 + 13.5 * f1 - 13.5 * f2 + 4.5 * f3;
            if (!(fits(i, 0.13) && fits(i, 0.5) && fits(i, 0.87))) {
                cubics[4 * i] = Double.NaN;
            }
        }
    }

    private double sample(int interval, double x) {
        return exact.applyAsDouble(COLDEST + (interval + x) / PER_DEGREE);
    }

    private boolean fits(int interval, double x) {
        return Math.abs(cubic(interval, x) - sample(interval, x)) <= TOLERANCE / 2 * Math.abs(sample(interval, x));
    }

    private double cubic(int interval, double x) {
        int at = 4 * interval;
        return cubics[at] + x * (cubics[at + 1] + x * (cubics[at + 2] + x * cubics[at + 3]));
    }

    /** The temperature must lie from {@link #COLDEST} to {@link #WARMEST}. */
    public double at(double temperature) {
        double position = (temperature - COLDEST) * PER_DEGREE;
        int interval = (int) position;
        double value = cubic(interval, position - interval);
        return Double.isNaN(value) ? exact.applyAsDouble(temperature) : value;
    }
}
