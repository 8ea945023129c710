package org.copeflow.benchmarks;

import java.util.stream.IntStream;

/** Measures how fast memory far beyond the caches can be read and written back in order, as a sweep must at the least. */
final class Bandwidth {
    private static final int FLOATS = 50_000_000;
    private static final int PASSES = 8;

    private Bandwidth() {}

    /** The best of some passes, in bytes of an array a second; each is both read and written. */
    static double measure(int threads) {
        float[][] arrays = new float[threads][FLOATS / threads];
        long best = Long.MAX_VALUE;
        for (int pass = 0; pass < PASSES; pass++) {
            long started = System.nanoTime();
            IntStream.range(0, threads).parallel().forEach(thread -> update(arrays[thread]));
            best = Math.min(best, System.nanoTime() - started);
        }
        return 1e9 * Float.BYTES * FLOATS / best;
    }

    private static void update(float[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] += 1;
        }
    }
}
