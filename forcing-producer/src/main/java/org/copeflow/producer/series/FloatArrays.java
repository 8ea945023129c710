package org.copeflow.producer.series;

import java.util.function.IntToDoubleFunction;

/** Builds float arrays, for which the JDK has neither a stream nor {@code Arrays.setAll}. */
public final class FloatArrays {
    private FloatArrays() {}

    public static float[] generate(int length, IntToDoubleFunction valueAt) {
        float[] values = new float[length];
        for (int i = 0; i < length; i++) {
            values[i] = (float) valueAt.applyAsDouble(i);
        }
        return values;
    }
}
