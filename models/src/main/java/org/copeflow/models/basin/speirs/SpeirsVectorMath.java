package org.copeflow.models.basin.speirs;

import static org.copeflow.models.basin.simd.DoubleLanes.DOUBLES;
import static org.copeflow.models.basin.simd.DoubleLanes.DOUBLE_STEP;
import static org.copeflow.models.basin.simd.DoubleLanes.at;
import static org.copeflow.models.basin.simd.FloatLanes.STEP;
import static org.copeflow.models.basin.simd.FloatLanes.at;
import static org.copeflow.models.basin.simd.LaneMath.D1;
import static org.copeflow.models.basin.simd.LaneMath.D2;
import static org.copeflow.models.basin.simd.LaneMath.D3;
import static org.copeflow.models.basin.simd.LaneMath.D4;
import static org.copeflow.models.basin.simd.LaneMath.D5;
import static org.copeflow.models.basin.simd.LaneMath.FLOAT_ROUNDER;
import static org.copeflow.models.basin.simd.LaneMath.ROUNDER;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;
import org.copeflow.models.basin.LaneBatch;
import org.copeflow.models.basin.simd.LaneMath;

/**
 * The SIMD version of {@link LaneMath}, on arrays whose lengths are multiples of a batch's lanes. Values are clamped as
 * integers, since positive floats sort as their bits do: that is one instruction, where Java 17 needs four to compare
 * and blend.
 */
final class SpeirsVectorMath {
    /**
     * For passes that process two vectors at once: the second starts this many lanes after the first, and the next pair
     * {@link #PAIR} lanes after. If one vector holds the whole batch the two coincide, and the JIT drops one.
     */
    static final int SECOND = STEP % LaneBatch.LANES;

    static final int PAIR = STEP + SECOND;

    /** The float species with as many lanes as {@code DOUBLES}. */
    private static final VectorSpecies<Float> NARROW =
            VectorSpecies.of(float.class, VectorShape.forBitSize(DOUBLES.vectorBitSize() / 2));

    private SpeirsVectorMath() {}

    /** The lane of an index in [day][lane]. */
    static int lane(int index) {
        return index & (LaneBatch.LANES - 1);
    }

    /** {@link LaneMath#decay} of each value times its lane's slope. */
    static void decay(float[] values, float[] slope, float[] into) {
        for (int i = 0; i != values.length; i += STEP) {
            IntVector given = at(values, i).mul(at(slope, lane(i))).reinterpretAsInts();
            FloatVector x = given.and(Integer.MAX_VALUE)
                    .min(Float.floatToRawIntBits(LaneMath.MAX_FLOAT_EXPONENT))
                    .or(given.and(Integer.MIN_VALUE))
                    .reinterpretAsFloats()
                    .mul((float) LaneMath.PER_LN_2);
            FloatVector whole = x.add(FLOAT_ROUNDER);
            FloatVector r = x.sub(whole.sub(FLOAT_ROUNDER));
            FloatVector square = r.mul(r);
            FloatVector high = r.mul(D5).add(D4).mul(square).add(r.mul(D3).add(D2));
            FloatVector series = high.mul(square).add(r.mul(D1)).add(1f);
            series.reinterpretAsInts()
                    .sub(whole.reinterpretAsInts().lanewise(VectorOperators.LSHL, LaneMath.FLOAT_MANTISSA_BITS))
                    .reinterpretAsFloats()
                    .intoArray(into, i);
        }
    }

    /**
     * {@link LaneMath#decay} of non-negative hazards: each row's base mortality times its group's exposure, plus the
     * group's other hazards. The polynomial is repeated here because a shared method would box its vectors whenever the
     * JIT did not inline it.
     */
    static void survivals(int[] groupStarts, float[] base, float[] exposures, float[] others, float[] into) {
        for (int own = 0; own != exposures.length; own += STEP) {
            FloatVector exposure = at(exposures, own);
            FloatVector other = at(others, own);
            int end = groupStarts[own / LaneBatch.LANES + 1] * LaneBatch.LANES + lane(own);
            for (int i = groupStarts[own / LaneBatch.LANES] * LaneBatch.LANES + lane(own);
                    i != end;
                    i += LaneBatch.LANES) {
                FloatVector x = at(base, i)
                        .mul(exposure)
                        .add(other)
                        .reinterpretAsInts()
                        .min(Float.floatToRawIntBits(LaneMath.MAX_FLOAT_EXPONENT))
                        .reinterpretAsFloats()
                        .mul((float) LaneMath.PER_LN_2);
                FloatVector whole = x.add(FLOAT_ROUNDER);
                FloatVector r = x.sub(whole.sub(FLOAT_ROUNDER));
                FloatVector square = r.mul(r);
                FloatVector high = r.mul(D5).add(D4).mul(square).add(r.mul(D3).add(D2));
                FloatVector series = high.mul(square).add(r.mul(D1)).add(1f);
                series.reinterpretAsInts()
                        .sub(whole.reinterpretAsInts().lanewise(VectorOperators.LSHL, LaneMath.FLOAT_MANTISSA_BITS))
                        .reinterpretAsFloats()
                        .intoArray(into, i);
            }
        }
    }

    /** {@link LaneMath#log(float)} of each value times its lane's slope, plus an offset. */
    static void log(float[] values, float[] slope, float offset, float[] into) {
        for (int i = 0; i != values.length; i += STEP) {
            IntVector bits = at(values, i)
                    .mul(at(slope, lane(i)))
                    .add(offset)
                    .reinterpretAsInts()
                    .max(Float.floatToRawIntBits(LaneMath.MIN_POSITIVE));
            IntVector power = bits.sub(LaneMath.FLOAT_SQRT_HALF_BITS)
                    .lanewise(VectorOperators.ASHR, LaneMath.FLOAT_MANTISSA_BITS);
            FloatVector mantissa = bits.sub(power.lanewise(VectorOperators.LSHL, LaneMath.FLOAT_MANTISSA_BITS))
                    .reinterpretAsFloats();
            FloatVector s = mantissa.sub(1f).div(mantissa.add(1f));
            FloatVector z = s.mul(s);
            FloatVector series =
                    z.mul(2f / 7).add(2f / 5).mul(z).add(2f / 3).mul(z).add(2f);
            FloatVector whole = power.add(Float.floatToRawIntBits(FLOAT_ROUNDER))
                    .reinterpretAsFloats()
                    .sub(FLOAT_ROUNDER);
            series.mul(s).add(whole.mul((float) LaneMath.LN_2)).intoArray(into, i);
        }
    }

    /** {@link LaneMath#exp}, in place. */
    static void exp(double[] values) {
        for (int i = 0; i < values.length; i += DOUBLE_STEP) {
            LongVector given = at(values, i).reinterpretAsLongs();
            DoubleVector x = given.and(Long.MAX_VALUE)
                    .min(Double.doubleToRawLongBits(LaneMath.MAX_EXPONENT))
                    .or(given.and(Long.MIN_VALUE))
                    .reinterpretAsDoubles();
            DoubleVector whole = x.mul(LaneMath.PER_LN_2).add(ROUNDER);
            DoubleVector r = x.sub(whole.sub(ROUNDER).mul(LaneMath.LN_2));
            // spotless:off
            DoubleVector tail = r.mul(1.0 / 362880).add(1.0 / 40320).mul(r).add(1.0 / 5040).mul(r).add(1.0 / 720).mul(r).add(1.0 / 120);
            DoubleVector series = tail.mul(r).add(1.0 / 24).mul(r).add(1.0 / 6).mul(r).add(1.0 / 2).mul(r).add(1.0).mul(r).add(1.0);
            // spotless:on
            series.reinterpretAsLongs()
                    .add(whole.reinterpretAsLongs().lanewise(VectorOperators.LSHL, LaneMath.MANTISSA_BITS))
                    .reinterpretAsDoubles()
                    .intoArray(values, i);
        }
    }

    /** {@link LaneMath#log(double)}, in place. */
    static void log(double[] values) {
        for (int i = 0; i < values.length; i += DOUBLE_STEP) {
            LongVector bits = at(values, i).reinterpretAsLongs().max(Double.doubleToRawLongBits(LaneMath.MIN_POSITIVE));
            LongVector power = bits.sub(LaneMath.SQRT_HALF_BITS).lanewise(VectorOperators.ASHR, LaneMath.MANTISSA_BITS);
            DoubleVector mantissa = bits.sub(power.lanewise(VectorOperators.LSHL, LaneMath.MANTISSA_BITS))
                    .reinterpretAsDoubles();
            DoubleVector s = mantissa.sub(1.0).div(mantissa.add(1.0));
            DoubleVector z = s.mul(s);
            // spotless:off
            DoubleVector series = z.mul(2.0 / 13).add(2.0 / 11).mul(z).add(2.0 / 9).mul(z).add(2.0 / 7).mul(z).add(2.0 / 5).mul(z).add(2.0 / 3).mul(z).add(2.0);
            // spotless:on
            // Few CPUs convert vectors of longs to doubles, so the power is added into the low bits of a double.
            DoubleVector whole = power.add(Double.doubleToRawLongBits(ROUNDER))
                    .reinterpretAsDoubles()
                    .sub(ROUNDER);
            series.mul(s).add(whole.mul(LaneMath.LN_2)).intoArray(values, i);
        }
    }

    static void narrow(double[] values, float[] rounded) {
        for (int i = 0; i < values.length; i += DOUBLE_STEP) {
            ((FloatVector) at(values, i).convertShape(VectorOperators.D2F, NARROW, 0)).intoArray(rounded, i);
        }
    }

    static void widen(float[] values, double[] exact) {
        for (int i = 0; i < values.length; i += DOUBLE_STEP) {
            ((DoubleVector) FloatVector.fromArray(NARROW, values, i).convertShape(VectorOperators.F2D, DOUBLES, 0))
                    .intoArray(exact, i);
        }
    }
}
