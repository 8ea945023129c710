package org.copeflow.models.basin;

/** Arithmetic for the tuned loops. */
final class FastMath {
    private static final float FLUSH = 1e-18f;

    private FastMath() {}

    /** exp(-x) for x of 0 or more, to 1e-9 relative, and several times faster than Math.exp where x is small. */
    static double decay(double x) {
        if (x > 1) {
            return Math.exp(-x);
        }
        double y = -0.25 * x;
        double y2 = y * y;
        double low = (1 + y) + y2 * (1.0 / 2 + y * (1.0 / 6));
        double high = (1.0 / 24 + y * (1.0 / 120)) + y2 * (1.0 / 720 + y * (1.0 / 5040) + y2 * (1.0 / 40320));
        double quarter = low + y2 * y2 * high;
        double half = quarter * quarter;
        return half * half;
    }

    /**
     * Rounds densities below about 1e-25 m-2 to zero, without a branch. Left alone they would become denormal numbers,
     * which many processors handle a hundred times more slowly.
     */
    static float flush(float density) {
        return (density + FLUSH) - FLUSH;
    }
}
