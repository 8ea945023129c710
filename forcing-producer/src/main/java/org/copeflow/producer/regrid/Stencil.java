package org.copeflow.producer.regrid;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;

/** The source points that contribute to one cell of the run's grid, and their regridding weights. */
public final class Stencil {
    private int[] points;
    private double[] weights;
    private int size;

    Stencil(int capacity) {
        points = new int[capacity];
        weights = new double[capacity];
    }

    void add(int point, double weight) {
        if (size > 0 && points[size - 1] == point) {
            weights[size - 1] += weight;
            return;
        }
        if (size == points.length) {
            points = Arrays.copyOf(points, 2 * size + 4);
            weights = Arrays.copyOf(weights, points.length);
        }
        points[size] = point;
        weights[size++] = weight;
    }

    void renumber(IntUnaryOperator number) {
        for (int i = 0; i < size; i++) {
            points[i] = number.applyAsInt(points[i]);
        }
    }

    public int size() {
        return size;
    }

    public int point(int entry) {
        return points[entry];
    }

    double weight(int entry) {
        return weights[entry];
    }

    /** The weighted mean of the entries that have a value; NaN if none has. */
    public double mean(IntToDoubleFunction valueOfEntry) {
        double sum = 0;
        double total = 0;
        for (int i = 0; i < size; i++) {
            double value = valueOfEntry.applyAsDouble(i);
            if (!Double.isNaN(value)) {
                sum += weights[i] * value;
                total += weights[i];
            }
        }
        return sum / total;
    }

    /** The weighted mean of values that are indexed by point. */
    public double mean(double[] values) {
        return mean(entry -> values[points[entry]]);
    }
}
