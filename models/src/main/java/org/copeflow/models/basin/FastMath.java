package org.copeflow.models.basin;

/** Fast arithmetic for the inner loops of the basin kernels. */
public final class FastMath {
    /** Adding and then subtracting this rounds densities below about 1e-25 m-2 to zero; see {@link #flushed}. */
    public static final float FLUSH = 1e-18f;

    private static final int USUAL_SIZE_CLASSES = 10;

    private FastMath() {}

    /** Returns exp(-x) for x of 0 or more, to a relative 1e-9. For small x it is several times faster than Math.exp. */
    public static double decay(double x) {
        if (x < 0.125) {
            return series(x);
        }
        if (x < 0.5) {
            double quarter = series(0.25 * x);
            double half = quarter * quarter;
            return half * half;
        }
        return Math.exp(-x);
    }

    /** In pairs of terms, which the processor can work on at once (Estrin's scheme). */
    private static double series(double x) {
        double square = x * x;
        double high = (1.0 / 24 - x * (1.0 / 120)) + square * (1.0 / 720);
        return (1 - x) + square * (0.5 - x * (1.0 / 6)) + square * square * high;
    }

    /**
     * Rounds a density below about 1e-25 m-2 to zero, without a branch. Left alone it would become a denormal number,
     * which many processors handle a hundred times more slowly.
     */
    public static float flushed(float density) {
        return (density + FLUSH) - FLUSH;
    }

    /** Zeroes every class of a row whose density is below {@code least}. */
    public static void emptyBelow(float[] row, float least) {
        for (int i = 0; least > 0 && i < row.length; i++) {
            row[i] = row[i] < least ? 0 : row[i];
        }
    }

    /** Multiplies a row by a factor, and applies {@link #flushed} to each value. */
    public static void scaleAndFlush(float[] row, float factor) {
        for (int i = 0; i < row.length; i++) {
            row[i] = flushed(row[i] * factor);
        }
    }

    /**
     * Returns its argument, as a hint to the JIT. If that has always been the default of ten, the JIT compiles it as a
     * constant and unrolls the loop that it bounds; otherwise setting up so short a loop costs more than running it.
     */
    public static int unrolled(int sizeClasses) {
        return sizeClasses == USUAL_SIZE_CLASSES ? USUAL_SIZE_CLASSES : sizeClasses;
    }
}
