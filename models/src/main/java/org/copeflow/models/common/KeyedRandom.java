package org.copeflow.models.common;

/**
 * Random numbers that depend only on the seed and a key, such as an animal and a step, and so on neither threads nor
 * restarts. The generator is SplitMix64; this class exists because the JDK's cannot be keyed again without allocating.
 */
public final class KeyedRandom {
    private static final long GOLDEN = 0x9E3779B97F4A7C15L;

    private final long seed;
    private long state;

    public KeyedRandom(long seed) {
        this.seed = mix(seed + GOLDEN);
    }

    /** Starts the stream of a key. */
    public KeyedRandom key(long who, long when) {
        state = mix(mix(seed + who * GOLDEN) + when * GOLDEN);
        return this;
    }

    public long nextLong() {
        state += GOLDEN;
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
