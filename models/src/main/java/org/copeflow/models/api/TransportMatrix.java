package org.copeflow.models.api;

import java.util.Arrays;
import java.util.List;

/**
 * Moves densities between cells so that numbers are kept: {@code n'[x] = sum of fraction[x][y] n[y] area[y] / area[x]}.
 */
public final class TransportMatrix {
    private static final double TOLERANCE = 1e-5;

    // Held by destination, so that each cell's new state is one sum in a fixed order.
    private final int[] starts;
    private final int[] origins;
    private final float[] shares;
    private final float[] exported;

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
            if (Double.isNaN(sum) || Math.abs(sum - 1) > TOLERANCE) {
                throw new InvalidInputException("transport would not conserve animals: the fractions of cell " + origin
                        + " sum to " + sum + ".");
            }
        }
    }

    /** The fraction of a cell's animals that leaves the domain. */
    public double exported(int cell) {
        return exported[cell];
    }

    /** The lowest-numbered cell that sends animals to this one, or {@code Integer.MAX_VALUE} if none does. */
    public int firstOrigin(int cell) {
        return starts[cell] < starts[cell + 1] ? origins[starts[cell]] : Integer.MAX_VALUE;
    }

    /** Sets {@code arrivals} to one cell's densities after transport, given every cell's densities before it. */
    public void gather(int cell, float[][] densities, float[] arrivals) {
        Arrays.fill(arrivals, 0);
        int e = starts[cell];
        int end = starts[cell + 1];
        for (; e + 3 <= end; e += 3) {
            add(
                    arrivals,
                    shares[e],
                    densities[origins[e]],
                    shares[e + 1],
                    densities[origins[e + 1]],
                    shares[e + 2],
                    densities[origins[e + 2]]);
        }
        if (e < end) {
            int last = end - 1;
            float[] from = densities[origins[e]];
            add(arrivals, shares[e], from, last > e ? shares[last] : 0, densities[origins[last]], 0, from);
        }
    }

    // The JIT vectorises this only while all four arrays share one index.
    private static void add(float[] sum, float a, float[] x, float b, float[] y, float c, float[] z) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += a * x[i] + b * y[i] + c * z[i];
        }
    }
}
