package org.copeflow.models.basin.wilson;

import java.util.concurrent.atomic.AtomicLong;
import org.copeflow.models.basin.simd.VectorSupport;

/**
 * Chooses between the scalar and the vector loops, which give the same bits. The JIT takes about a second to compile the
 * vector loops, and until then they are very slow. So a model's first steps are scalar, and a short run never waits.
 */
final class LoopChoice {
    /** In cell-days: about as long as that wait. */
    static final long USUAL_DELAY = 1_000_000;

    private final AtomicLong scalarCellDaysLeft;

    LoopChoice(long scalarCellDays) {
        scalarCellDaysLeft = new AtomicLong(scalarCellDays);
    }

    /** Call it once for each frame. */
    boolean usesVectors(int cells, int days) {
        return scalarCellDaysLeft.getAndAdd(-(long) cells * days) <= 0 && VectorSupport.isCompiled();
    }
}
