package org.copeflow.models.basin.wilson;

import static org.copeflow.models.basin.simd.FloatLanes.FLOATS;
import static org.copeflow.models.basin.simd.FloatLanes.STEP;
import static org.copeflow.models.basin.simd.FloatLanes.at;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import org.copeflow.models.api.TransportMatrix;
import org.copeflow.models.basin.simd.VectorPasses;
import org.copeflow.models.basin.simd.VectorTransport;

/** {@link RowLoops} with consecutive classes in the lanes of a vector. Read {@link VectorPasses} before changing it. */
final class VectorRowLoops extends RowLoops {
    private final VectorTransport transport = new VectorTransport();
    private final VectorPasses summing = new VectorPasses(this::sumSizesPass);
    private final VectorPasses storing = new VectorPasses(this::storePass);

    // The arguments of the pass that is running.
    private float[] factors = new float[0];
    private float[] output = factors;
    private int offset;
    private float scale;

    VectorRowLoops(SlidingRow layer) {
        super(layer);
    }

    @Override
    void gather(TransportMatrix matrix, int cell, float[][] rows) {
        if (layer.pitch == layer.stride) {
            transport.setRange(layer.firstSize * layer.stride, layer.endSize * layer.stride, layer.margin);
            transport.gather(matrix, cell, rows, layer.cohorts);
        } else {
            super.gather(matrix, cell, rows);
        }
    }

    @Override
    void sumSizes(int slot, float[] sizeFactors, float[] sums) {
        offset = slot;
        factors = sizeFactors;
        output = sums;
        summing.run();
    }

    @Override
    void store(float[] classFactors, int firstFactor, float survival, float[] row) {
        factors = classFactors;
        offset = firstFactor;
        scale = survival;
        output = row;
        storing.run();
    }

    private void sumSizesPass() {
        float[] sizeFactors = factors, sums = output, cohorts = layer.cohorts;
        int pitch = layer.pitch, first = layer.firstSize, end = layer.endSize;
        for (int slot = offset, last = slot + layer.stride; slot != last; slot += STEP) {
            FloatVector sum = FloatVector.zero(FLOATS);
            for (int b = first, i = first * pitch + slot, stop = end * pitch + slot; i != stop; b++, i += pitch) {
                sum = sum.add(at(cohorts, i).mul(sizeFactors[b]));
            }
            sum.intoArray(sums, slot);
        }
    }

    private void storePass() {
        SlidingRow from = layer;
        float[] classFactors = factors, row = output, cohorts = from.cohorts;
        int firstFactor = offset, stride = from.stride;
        float survival = scale;
        int least = Float.floatToRawIntBits(from.leastDensity);
        for (int b = from.firstSize; b != from.endSize; b++) {
            int start = b * from.pitch + from.margin - from.slid[b];
            int stored = b * stride;
            for (int i = 0; i != stride; i += STEP) {
                IntVector density = at(cohorts, start + i)
                        .mul(at(classFactors, firstFactor + i))
                        .mul(survival)
                        .reinterpretAsInts();
                density.and(density.sub(least)
                                .lanewise(VectorOperators.ASHR, Integer.SIZE - 1)
                                .not())
                        .reinterpretAsFloats()
                        .intoArray(row, stored + i);
            }
        }
    }
}
