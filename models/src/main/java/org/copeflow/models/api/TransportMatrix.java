package org.copeflow.models.api;

import java.util.Arrays;
import java.util.List;

/**
 * A sparse matrix that moves densities between cells and conserves the number of animals: {@code n'[x] = sum of
 * fraction[x][y] n[y] area[y] / area[x]}.
 */
public final class TransportMatrix {
    private static final double TOLERANCE = 1e-5;
    private static final int ORIGINS_PER_LOOP = 5;

    // Compressed sparse rows, one row a destination, so that each cell's new state is one sum in a fixed order.
    private final int[] starts;
    private final int[] origins;
    private final float[] shares;
    private final float[] exported;
    private final int[] destinationStarts;
    private double residual;

    /**
     * Origin y sends {@code fractions[e]} of its animals to {@code destinations[e]}, for e from {@code originStarts[y]}
     * up to {@code originStarts[y + 1]}, and {@code exported[y]} out of the domain.
     *
     * @throws InvalidInputException unless every origin's fractions and export sum to 1
     */
    public TransportMatrix(
            List<Cell> cells, int[] originStarts, int[] destinations, float[] fractions, float[] exported) {
        double[] areas = cells.stream().mapToDouble(Cell::area).toArray();
        this.exported = exported.clone();
        destinationStarts = originStarts.clone();
        starts = new int[areas.length + 1];
        origins = new int[destinations.length];
        shares = new float[destinations.length];
        for (int destination : destinations) {
            starts[destination + 1]++;
        }
        for (int cell = 0; cell < areas.length; cell++) {
            starts[cell + 1] += starts[cell];
        }
        int[] next = starts.clone();
        for (int origin = 0; origin < areas.length; origin++) {
            double sum = exported[origin];
            for (int e = originStarts[origin]; e < originStarts[origin + 1]; e++) {
                int at = next[destinations[e]]++;
                origins[at] = origin;
                shares[at] = (float) (fractions[e] * areas[origin] / areas[destinations[e]]);
                sum += fractions[e] >= 0 ? fractions[e] : Double.NaN;
            }
            residual = Math.max(residual, Math.abs(sum - 1));
            if (Double.isNaN(sum) || Math.abs(sum - 1) > TOLERANCE) {
                throw new InvalidInputException("transport would not conserve animals: the fractions of cell " + origin
                        + " sum to " + sum + ".");
            }
        }
    }

    /** The largest conservation error: how far any cell's fractions and export are from summing to 1. */
    public double residual() {
        return residual;
    }

    /** The fraction of a cell's animals that leaves the domain. */
    public double exported(int cell) {
        return exported[cell];
    }

    /** How many cells this one sends animals to. */
    public int destinations(int cell) {
        return destinationStarts[cell + 1] - destinationStarts[cell];
    }

    /** How many cells send animals to this one. */
    public int origins(int cell) {
        return starts[cell + 1] - starts[cell];
    }

    public int origin(int cell, int index) {
        return origins[starts[cell] + index];
    }

    /** The factor that converts the density in one of a cell's origins into the density that arrives from it. */
    public float share(int cell, int index) {
        return shares[starts[cell] + index];
    }

    /** Sets {@code arrivals} to one cell's densities after transport, given every cell's densities before it. */
    public void gather(int cell, float[][] densities, float[] arrivals) {
        Arrays.fill(arrivals, 0);
        int end = starts[cell + 1];
        int entry = starts[cell];
        for (; end - entry > 2; entry += ORIGINS_PER_LOOP) {
            add(arrivals, densities, entry, end);
        }
        if (entry < end) {
            addTwo(arrivals, densities, entry, end);
        }
    }

    /** Adds the last one or two origins. */
    private void addTwo(float[] sum, float[][] densities, int entry, int end) {
        float[] p = densities[origins[entry]];
        float[] q = densities[origins[end - 1]];
        float a = shares[entry];
        float b = entry + 1 < end ? shares[entry + 1] : 0;
        for (int i = 0; i < sum.length; i++) {
            sum[i] += a * p[i] + b * q[i];
        }
    }

    /** Adds the next five origins in one loop. If fewer are left, the last is repeated with a weight of zero. */
    private void add(float[] sum, float[][] densities, int entry, int end) {
        int last = end - 1;
        float[] p = densities[origins[entry]];
        float[] q = densities[origins[Math.min(entry + 1, last)]];
        float[] r = densities[origins[Math.min(entry + 2, last)]];
        float[] s = densities[origins[Math.min(entry + 3, last)]];
        float[] t = densities[origins[Math.min(entry + 4, last)]];
        float a = shares[entry];
        float b = entry + 1 < end ? shares[entry + 1] : 0;
        float c = entry + 2 < end ? shares[entry + 2] : 0;
        float d = entry + 3 < end ? shares[entry + 3] : 0;
        float e = entry + 4 < end ? shares[entry + 4] : 0;
        // The JIT vectorises this only while all the arrays share one index.
        for (int i = 0; i < sum.length; i++) {
            sum[i] += a * p[i] + b * q[i] + c * r[i] + d * s[i] + e * t[i];
        }
    }
}
