package org.copeflow.models.basin.speirs;

import java.util.stream.Stream;

/**
 * Short pieces of vector code, run one after another. The JIT keeps vectors in registers only while it can inline every
 * operation on them, and it gives up after about forty in one compiled method; each then becomes an object, and is ten
 * times slower. Every pass is called from the one place here, which has so many targets that the JIT inlines none, and so
 * compiles each on its own. A pass therefore reads arrays and writes arrays, and holds no vector across two loops.
 */
final class VectorPasses {
    private final Runnable[] passes;

    VectorPasses(Runnable... passes) {
        this.passes = passes;
    }

    /** These passes, and then some more. */
    VectorPasses then(Runnable... more) {
        return new VectorPasses(
                Stream.concat(Stream.of(passes), Stream.of(more)).toArray(Runnable[]::new));
    }

    void run() {
        for (Runnable pass : passes) {
            pass.run();
        }
    }
}
