package org.copeflow.models.basin;

/** Arithmetic for the tuned loops. */
public final class FastMath {
    /** Adding this and taking it away again rounds densities below about 1e-25 m-2 to zero; see {@link #flushed}. */
    public static final float FLUSH = 1e-18f;

    private static final int USUAL_SIZE_CLASSES = 10;

    private FastMath() {}

    /** exp(-x) for x of 0 or more, to 1e-9 relative, and several times faster than Math.exp where x is small. */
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

    private static double series(double x) {
        return 1 - x * (1 - x * (1.0 / 2 - x * (1.0 / 6 - x * (1.0 / 24 - x * (1.0 / 120 - x * (1.0 / 720))))));
    }

    /**
     * Rounds a density below about 1e-25 m-2 to zero, without a branch. Left alone it would become a denormal number,
     * which many processors handle a hundred times more slowly.
     */
    public static float flushed(float density) {
        return (density + FLUSH) - FLUSH;
    }

    /** Empties the classes of a row that hold less than a density. */
    public static void emptyBelow(float[] row, float least) {
        for (int i = 0; least > 0 && i < row.length; i++) {
            row[i] = row[i] < least ? 0 : row[i];
        }
    }

    /** Multiplies a row, and flushes it. */
    public static void scaleAndFlush(float[] row, float factor) {
        for (int i = 0; i < row.length; i++) {
            row[i] = flushed(row[i] * factor);
        }
    }

    /**
     * Returns its argument. Where that has always been the usual ten, the JIT compiles in a constant and unrolls the
     * loop that it bounds; setting up so short a loop otherwise costs more than running it.
     */
    public static int unrolled(int sizeClasses) {
        return sizeClasses == USUAL_SIZE_CLASSES ? USUAL_SIZE_CLASSES : sizeClasses;
    }
}
