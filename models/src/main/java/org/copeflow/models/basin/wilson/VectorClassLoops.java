package org.copeflow.models.basin.wilson;

import static org.copeflow.models.basin.FastMath.FLUSH;
import static org.copeflow.models.basin.simd.FloatLanes.FLOATS;
import static org.copeflow.models.basin.simd.FloatLanes.STEP;
import static org.copeflow.models.basin.simd.FloatLanes.at;
import static org.copeflow.models.basin.simd.LaneMath.D1;
import static org.copeflow.models.basin.simd.LaneMath.D2;
import static org.copeflow.models.basin.simd.LaneMath.D3;
import static org.copeflow.models.basin.simd.LaneMath.D4;
import static org.copeflow.models.basin.simd.LaneMath.D5;
import static org.copeflow.models.basin.simd.LaneMath.FLOAT_MANTISSA_BITS;
import static org.copeflow.models.basin.simd.LaneMath.FLOAT_ROUNDER;
import static org.copeflow.models.basin.simd.VectorSupport.MOST_FLOATS;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import org.copeflow.models.api.TransportMatrix;
import org.copeflow.models.basin.simd.LaneMath;
import org.copeflow.models.basin.simd.VectorPasses;
import org.copeflow.models.basin.simd.VectorTransport;

/**
 * {@link ClassLoops} with consecutive classes in the lanes of a vector. Read {@link VectorPasses} before changing it.
 *
 * <p>The polynomial of {@link LaneMath#halvings} is written out in each pass, because a shared method would box its vectors whenever
 * the JIT did not inline it. Floats are clamped and compared as integers, for which that is a single instruction.
 */
final class VectorClassLoops extends ClassLoops {
    private static final int MOST_HALVINGS = Float.floatToRawIntBits(LaneMath.MOST_HALVINGS);

    /** Up to this many halvings, the polynomial needs no reduction of its range: the "mild" passes give the same bits. */
    private static final float MILD = 0.49f;

    private final VectorTransport transport = new VectorTransport();
    private final VectorPasses summing = new VectorPasses(this::sumSizes);
    private final VectorPasses surviving = new VectorPasses(this::survive);
    private final VectorPasses survivingMildly = new VectorPasses(this::surviveMildly);
    private final VectorPasses starving = new VectorPasses(this::starve);
    private final VectorPasses starvingMildly = new VectorPasses(this::starveMildly);
    private final VectorPasses storing = new VectorPasses(this::store);

    // The arguments of the pass that is running.
    private float[] factors = partialSums;
    private float[] output = partialSums;
    private int offset;
    private float scale;
    private float constant;

    VectorClassLoops(SlidingRow layer) {
        super(layer);
    }

    @Override
    void gather(TransportMatrix matrix, int cell, float[][] rows) {
        transport.setBlocks(layer.firstSize, layer.endSize, layer.stride, layer.margin);
        transport.gather(matrix, cell, rows, layer.cohorts);
    }

    @Override
    void sumSizes(float[] sizeFactors, float[] sums) {
        factors = sizeFactors;
        output = sums;
        summing.run();
    }

    @Override
    void survive(float exposure, float warmth, float[] weights) {
        scale = exposure;
        constant = warmth;
        factors = weights;
        (layer.table.highestMortality * exposure + warmth < MILD ? survivingMildly : surviving).run();
    }

    @Override
    void starve(int firstClass, float threshold, float growth) {
        offset = firstClass;
        constant = threshold;
        scale = growth;
        float most = growth < 0 ? threshold - growth * layer.table.highestGrowthPerCoefficient : threshold;
        (most < MILD ? starvingMildly : starving).run();
    }

    @Override
    void store(float[] classFactors, int firstFactor, float survival, float[] row) {
        factors = classFactors;
        offset = firstFactor;
        scale = survival;
        output = row;
        storing.run();
    }

    private void sumSizes() {
        Juveniles animals = (Juveniles) layer;
        float[] sizeFactors = factors, sums = output;
        float[] cohorts = animals.cohorts;
        int pitch = animals.pitch, first = animals.firstSize, end = animals.endSize;
        for (int slot = animals.head, last = slot + animals.stride; slot != last; slot += STEP) {
            FloatVector sum = FloatVector.zero(FLOATS);
            for (int b = first, i = first * pitch + slot, stop = end * pitch + slot; i != stop; b++, i += pitch) {
                sum = sum.add(at(cohorts, i).mul(sizeFactors[b]));
            }
            sum.intoArray(sums, slot);
        }
    }

    private void survive() {
        Juveniles animals = (Juveniles) layer;
        float exposure = scale, warmth = constant;
        float[] weights = factors;
        float[] mortality = animals.table.mortality, survival = animals.survival, weighted = animals.weighted;
        int head = animals.head, stride = animals.stride;
        for (int lane = 0; lane != MOST_FLOATS; lane += STEP) {
            FloatVector sum = FloatVector.zero(FLOATS);
            for (int i = lane; i != stride + lane; i += MOST_FLOATS) {
                FloatVector x = at(mortality, i)
                        .mul(exposure)
                        .add(warmth)
                        .reinterpretAsInts()
                        .min(MOST_HALVINGS)
                        .reinterpretAsFloats();
                FloatVector whole = x.add(FLOAT_ROUNDER);
                FloatVector r = x.sub(whole.sub(FLOAT_ROUNDER));
                FloatVector square = r.mul(r);
                FloatVector high = r.mul(D5).add(D4).mul(square).add(r.mul(D3).add(D2));
                FloatVector left = high.mul(square)
                        .add(r.mul(D1))
                        .add(1f)
                        .reinterpretAsInts()
                        .sub(whole.reinterpretAsInts().lanewise(VectorOperators.LSHL, FLOAT_MANTISSA_BITS))
                        .reinterpretAsFloats()
                        .mul(at(survival, head + i))
                        .add(SURVIVAL_FLUSH)
                        .sub(SURVIVAL_FLUSH);
                left.intoArray(survival, head + i);
                sum = sum.add(left.mul(at(weighted, head + i).mul(at(weights, i))));
            }
            sum.intoArray(partialSums, lane);
        }
    }

    private void surviveMildly() {
        Juveniles animals = (Juveniles) layer;
        float exposure = scale, warmth = constant;
        float[] weights = factors;
        float[] mortality = animals.table.mortality, survival = animals.survival, weighted = animals.weighted;
        int head = animals.head, stride = animals.stride;
        for (int lane = 0; lane != MOST_FLOATS; lane += STEP) {
            FloatVector sum = FloatVector.zero(FLOATS);
            for (int i = lane; i != stride + lane; i += MOST_FLOATS) {
                FloatVector r = at(mortality, i).mul(exposure).add(warmth);
                FloatVector square = r.mul(r);
                FloatVector high = r.mul(D5).add(D4).mul(square).add(r.mul(D3).add(D2));
                FloatVector left = high.mul(square)
                        .add(r.mul(D1))
                        .add(1f)
                        .mul(at(survival, head + i))
                        .add(SURVIVAL_FLUSH)
                        .sub(SURVIVAL_FLUSH);
                left.intoArray(survival, head + i);
                sum = sum.add(left.mul(at(weighted, head + i).mul(at(weights, i))));
            }
            sum.intoArray(partialSums, lane);
        }
    }

    /** Skips the vectors of classes that are empty, as the young stages are in winter. */
    private void starve() {
        Juveniles animals = (Juveniles) layer;
        float[] cohorts = animals.cohorts, weighted = animals.weighted;
        float[] growthFactor = animals.table.growthFactor, weightFactor = animals.table.weightFactor;
        int pitch = animals.pitch, first = animals.firstSize, end = animals.endSize;
        FloatVector limit = FloatVector.broadcast(FLOATS, constant);
        for (int i = offset; i != animals.stride; i += STEP) {
            int slot = animals.head + i;
            if (at(weighted, slot).eq(0f).allTrue()) {
                continue;
            }
            FloatVector nominalGrowth =
                    at(animals.table.growthPerCoefficient, i).mul(scale);
            FloatVector sum = FloatVector.zero(FLOATS);
            for (int b = first, k = first * pitch + slot, stop = end * pitch + slot; k != stop; b++, k += pitch) {
                FloatVector x = limit.sub(nominalGrowth.mul(growthFactor[b]))
                        .reinterpretAsInts()
                        .max(0)
                        .min(MOST_HALVINGS)
                        .reinterpretAsFloats();
                FloatVector whole = x.add(FLOAT_ROUNDER);
                FloatVector r = x.sub(whole.sub(FLOAT_ROUNDER));
                FloatVector square = r.mul(r);
                FloatVector high = r.mul(D5).add(D4).mul(square).add(r.mul(D3).add(D2));
                FloatVector left = high.mul(square)
                        .add(r.mul(D1))
                        .add(1f)
                        .reinterpretAsInts()
                        .sub(whole.reinterpretAsInts().lanewise(VectorOperators.LSHL, FLOAT_MANTISSA_BITS))
                        .reinterpretAsFloats()
                        .mul(at(cohorts, k))
                        .add(FLUSH)
                        .sub(FLUSH);
                left.intoArray(cohorts, k);
                sum = sum.add(left.mul(weightFactor[b]));
            }
            sum.intoArray(weighted, slot);
        }
    }

    private void starveMildly() {
        Juveniles animals = (Juveniles) layer;
        float[] cohorts = animals.cohorts, weighted = animals.weighted;
        float[] growthFactor = animals.table.growthFactor, weightFactor = animals.table.weightFactor;
        int pitch = animals.pitch, first = animals.firstSize, end = animals.endSize;
        FloatVector limit = FloatVector.broadcast(FLOATS, constant);
        for (int i = offset; i != animals.stride; i += STEP) {
            int slot = animals.head + i;
            if (at(weighted, slot).eq(0f).allTrue()) {
                continue;
            }
            FloatVector nominalGrowth =
                    at(animals.table.growthPerCoefficient, i).mul(scale);
            FloatVector sum = FloatVector.zero(FLOATS);
            for (int b = first, k = first * pitch + slot, stop = end * pitch + slot; k != stop; b++, k += pitch) {
                FloatVector r = limit.sub(nominalGrowth.mul(growthFactor[b]))
                        .reinterpretAsInts()
                        .max(0)
                        .reinterpretAsFloats();
                FloatVector square = r.mul(r);
                FloatVector high = r.mul(D5).add(D4).mul(square).add(r.mul(D3).add(D2));
                FloatVector left = high.mul(square)
                        .add(r.mul(D1))
                        .add(1f)
                        .mul(at(cohorts, k))
                        .add(FLUSH)
                        .sub(FLUSH);
                left.intoArray(cohorts, k);
                sum = sum.add(left.mul(weightFactor[b]));
            }
            sum.intoArray(weighted, slot);
        }
    }

    private void store() {
        SlidingRow from = layer;
        float[] classFactors = factors, row = output;
        int firstFactor = offset;
        float survival = scale;
        float[] cohorts = from.cohorts;
        int stride = from.stride;
        float least = from.leastDensity;
        for (int b = from.firstSize; b != from.endSize; b++) {
            int start = b * from.pitch + from.margin - from.slid[b];
            int stored = b * stride;
            IntVector peak = IntVector.zero(IntVector.SPECIES_PREFERRED);
            for (int i = 0; i != stride; i += STEP) {
                FloatVector density = at(cohorts, start + i)
                        .mul(at(classFactors, firstFactor + i))
                        .mul(survival);
                density = density.blend(0f, density.lt(least));
                density.intoArray(row, stored + i);
                peak = peak.max(density.reinterpretAsInts());
            }
            for (int i = b * from.pitch + from.margin; i > start; i -= STEP) {
                FloatVector.zero(FLOATS).intoArray(cohorts, i - STEP);
            }
            from.peaks[b] = Float.intBitsToFloat(peak.reduceLanes(VectorOperators.MAX));
        }
    }
}
