package org.copeflow.models.basin.wilson;

import java.util.Arrays;
import org.copeflow.models.api.TransportMatrix;
import org.copeflow.models.basin.simd.VectorSupport;

/**
 * The loops that load, add up and store either layer of Wilson's model, in scalar code. {@code VectorRowLoops} overrides each
 * with the same operations in the same order, so results do not depend on which is used.
 */
class RowLoops {
    final SlidingRow layer;

    private float[] arrivals = new float[0];

    RowLoops(SlidingRow layer) {
        this.layer = layer;
    }

    static RowLoops of(SlidingRow layer, boolean vectors) {
        return vectors ? VectorSupport.create(RowLoops.class, "VectorRowLoops", layer) : new RowLoops(layer);
    }

    /** Loads a cell's densities after transport. */
    void gather(TransportMatrix matrix, int cell, float[][] rows) {
        arrivals = arrivals.length == 0 ? new float[rows[cell].length] : arrivals;
        matrix.gather(cell, rows, arrivals);
        layer.load(arrivals);
    }

    /** Sums each class over the size classes, with a factor for each. Class 0 is at {@code slot} in both a block and the sums. */
    void sumSizes(int slot, float[] factors, float[] sums) {
        float[] cohorts = layer.cohorts;
        int end = slot + layer.stride;
        Arrays.fill(sums, slot, end, 0);
        for (int b = layer.firstSize; b < layer.endSize; b++) {
            int block = b * layer.pitch;
            float factor = factors[b];
            for (int i = slot; i < end; i++) {
                sums[i] += cohorts[block + i] * factor;
            }
        }
    }

    /** Writes each block to a row, times {@code factors} from an offset and times a scale. */
    void store(float[] factors, int offset, float scale, float[] row) {
        float[] cohorts = layer.cohorts;
        int least = Float.floatToRawIntBits(layer.leastDensity);
        for (int b = layer.firstSize, stride = layer.stride; b < layer.endSize; b++) {
            int start = b * layer.pitch + layer.margin - layer.slid[b];
            for (int i = 0; i < stride; i++) {
                // Positive floats sort as their bits do, and a branch on them could not be predicted.
                int density = Float.floatToRawIntBits(cohorts[start + i] * factors[offset + i] * scale);
                row[b * stride + i] = Float.intBitsToFloat(density & ~((density - least) >> (Integer.SIZE - 1)));
            }
        }
    }
}
