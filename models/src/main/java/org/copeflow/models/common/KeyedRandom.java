package org.copeflow.models.common;

/**
 * A SplitMix64 generator whose stream depends only on the seed and a key, such as an animal's id and a time step.
 * Results are therefore independent of threads and restarts. The JDK's version cannot be reseeded without allocating.
 */
public final class KeyedRandom {
    private static final long GOLDEN_GAMMA = 0x9E3779B97F4A7C15L;

    private final long seed;
    private long state;

    public KeyedRandom(long seed) {
        this.seed = mix(seed + GOLDEN_GAMMA);
    }

    /** Restarts the generator on the stream that belongs to a key. */
    public KeyedRandom key(long id, long step) {
        state = mix(mix(seed + id * GOLDEN_GAMMA) + step * GOLDEN_GAMMA);
        return this;
    }

    public long nextLong() {
        state += GOLDEN_GAMMA;
        return mix(state);
    }

    /** Uniform in [0, 1). */
    public double next() {
        return (double) (nextLong() >>> 11) * 0x1p-53;
    }

    /** A whole number from {@code low} to {@code high}, both included. */
    public int between(int low, int high) {
        return low + (int) (((nextLong() >>> 32) * (high - low + 1L)) >>> 32);
    }

    public double gaussian() {
        return Math.sqrt(-2 * Math.log(1 - next())) * Math.cos(2 * Math.PI * next());
    }

    private static long mix(long bits) {
        long z = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
        z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
        return z ^ (z >>> 31);
    }
}
