package org.copeflow.models.common;

import java.util.function.DoubleUnaryOperator;

/**
 * A smooth function of mass in ug, such as a power, interpolated between 512 points an octave. That is good to about
 * 1e-6, and several times faster than the power itself. Beyond the table the function itself is used.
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
        // A float's bits rise evenly within an octave, so they are both the index and the fraction.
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
