package org.copeflow.models.basin.simd;

import java.util.stream.Stream;

/**
 * A sequence of short vector loops (passes) that the JIT compiles separately.
 *
 * <p>The JIT keeps vectors in registers only if it inlines every operation on them, and it gives up after about forty
 * in one compiled method; vectors are then boxed, which is ten times slower. Calling every pass from the one
 * megamorphic call site here stops the JIT from merging them. A pass must therefore exchange data through arrays, and
 * hold no vector across two loops.
 */
public final class VectorPasses {
    /**
     * The launcher sets this property when it tells the JIT not to inline the basin kernels' methods whose names end in
     * "Pass". The busiest can then be called directly, which saves 3 to 5 % of the time.
     */
    public static final boolean CALLED_DIRECTLY = Boolean.getBoolean("copeflow.passesAreNotInlined");

    private final Runnable[] passes;

    public VectorPasses(Runnable... passes) {
        this.passes = passes;
    }

    /** These passes, and then some more. */
    public VectorPasses then(Runnable... more) {
        return new VectorPasses(
                Stream.concat(Stream.of(passes), Stream.of(more)).toArray(Runnable[]::new));
    }

    public void run() {
        for (Runnable pass : passes) {
            pass.run();
        }
    }
}
