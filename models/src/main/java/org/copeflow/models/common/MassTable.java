package org.copeflow.models.common;

import java.util.function.DoubleUnaryOperator;

/**
 * A lookup table for a smooth function of mass in ug, such as a power law, with linear interpolation between 512 points
 * for each doubling. It is accurate to about 1e-6, and several times faster than {@link Math#pow}. Outside the table,
 * the function is evaluated directly.
 */
public final class MassTable {
    private static final int FRACTION_BITS = 23 - 9;
    private static final int FIRST = Float.floatToRawIntBits(0x1p-4f) >> FRACTION_BITS;
    private static final int LAST = Float.floatToRawIntBits(0x1p16f) >> FRACTION_BITS;

    private final DoubleUnaryOperator exact;
    private final float[] values = new float[LAST - FIRST + 1];

    public MassTable(DoubleUnaryOperator exact) {
        this.exact = exact;
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) exact.applyAsDouble(Float.intBitsToFloat((FIRST + i) << FRACTION_BITS));
        }
    }

    public double at(double mass) {
        // Between powers of two a float's bits are linear in its value: the high bits index, the low ones interpolate.
        int bits = Float.floatToRawIntBits((float) mass);
        int i = (bits >> FRACTION_BITS) - FIRST;
        if (i < 0 || i >= values.length - 1) {
            return exact.applyAsDouble(mass);
        }
        return values[i]
                + (values[i + 1] - values[i])
                        * (float) (bits & ((1 << FRACTION_BITS) - 1))
                        * (1f / (1 << FRACTION_BITS));
    }
}
