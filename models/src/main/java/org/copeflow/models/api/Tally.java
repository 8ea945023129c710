package org.copeflow.models.api;

import static java.util.Objects.requireNonNull;

import java.util.IdentityHashMap;
import java.util.List;

/**
 * The running sums of one output period. Each array is [axes...][cell], and a model adds to it once a day. Outputs are
 * looked up by identity, so use the objects that the simulation declared.
 */
public final class Tally {
    private final IdentityHashMap<Output, double[]> sums = new IdentityHashMap<>();
    private final IdentityHashMap<Output, double[]> weights = new IdentityHashMap<>();

    public Tally(List<Output> outputs, int cells) {
        for (Output output : outputs) {
            sums.put(output, new double[output.size(cells)]);
            if (output.kind() == Output.Kind.WEIGHTED_MEAN) {
                weights.put(output, new double[output.size(cells)]);
            }
        }
    }

    /** The output's live array of sums. For a weighted mean, add value times weight to it. */
    public double[] sums(Output output) {
        return requireNonNull(sums.get(output), output.name());
    }

    public double[] weights(Output output) {
        return requireNonNull(weights.get(output), output.name());
    }

    public void add(Output output, int index, double value) {
        sums(output)[index] += value;
    }

    /** Adds to a weighted mean: {@code weighted} is already the sum of values times their weights. */
    public void add(Output output, int index, double weighted, double weight) {
        sums(output)[index] += weighted;
        weights(output)[index] += weight;
    }

    /** The output's final values for a period of {@code days}, with NaN where they are undefined. */
    public float[] result(Output output, int days) {
        double[] sum = sums(output);
        double[] weight = weights.get(output);
        double divisor = output.kind() == Output.Kind.MEAN ? days : 1;
        float[] result = new float[sum.length];
        for (int i = 0; i < sum.length; i++) {
            result[i] = (float) (sum[i] / (weight == null ? divisor : weight[i]));
        }
        return result;
    }
}
