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
import jdk.incubator.vector.VectorOperators;
import org.copeflow.models.basin.simd.LaneMath;
import org.copeflow.models.basin.simd.VectorPasses;

/**
 * {@link JuvenileLoops} with consecutive classes in the lanes of a vector. Read {@link VectorPasses} before changing it.
 *
 * <p>The polynomial of {@link LaneMath#halvings} is written out in each pass, because a shared method would box its vectors whenever
 * the JIT did not inline it. Floats are clamped and compared as integers, for which that is a single instruction.
 */
final class VectorJuvenileLoops extends JuvenileLoops {
    private static final int MOST_HALVINGS = Float.floatToRawIntBits(LaneMath.MOST_HALVINGS);

    /** Up to this many halvings, the polynomial needs no reduction of its range: the "mild" passes give the same bits, and save 2 % of the time. */
    private static final float MILD = 0.49f;

    private final VectorPasses surviving = new VectorPasses(this::survivePass);
    private final VectorPasses survivingMildly = new VectorPasses(this::surviveMildlyPass);
    private final VectorPasses starving = new VectorPasses(this::starvePass);
    private final VectorPasses starvingMildly = new VectorPasses(this::starveMildlyPass);
    private final VectorPasses adding = new VectorPasses(this::addClassesPass);

    // The arguments of the pass that is running.
    private float[] factors = partialSums;
    private int offset;
    private float scale;
    private float constant;

    VectorJuvenileLoops(Juveniles animals) {
        super(animals);
    }

    @Override
    void survive(float exposure, float warmth, float[] weights) {
        scale = exposure;
        constant = warmth;
        factors = weights;
        boolean mild = animals.table.highestMortality * exposure + warmth < MILD;
        if (!VectorPasses.CALLED_DIRECTLY) {
            (mild ? survivingMildly : surviving).run();
        } else if (mild) {
            surviveMildlyPass();
        } else {
            survivePass();
        }
    }

    @Override
    void starve(int firstClass, float threshold, float growth) {
        offset = firstClass;
        constant = threshold;
        scale = growth;
        float most = growth < 0 ? threshold - growth * animals.table.highestGrowthPerCoefficient : threshold;
        (most < MILD ? starvingMildly : starving).run();
    }

    @Override
    void addDay() {
        adding.run();
    }

    private void survivePass() {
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

    private void surviveMildlyPass() {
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
    private void starvePass() {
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

    private void starveMildlyPass() {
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

    private void addClassesPass() {
        float[] sums = animals.classSums, counts = animals.counts, survival = animals.survival;
        for (int i = 0, slot = animals.head; i != animals.stride; i += STEP, slot += STEP) {
            at(sums, i).add(at(counts, slot).mul(at(survival, slot))).intoArray(sums, i);
        }
    }
}
