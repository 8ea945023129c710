package org.copeflow.models.basin;

import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * Deals out the turns of a sweep to threads, a piece at a time. Each thread works along a stretch of its own, so that the rows
 * that it reads are in its own cache, and helps with the others' when that is done.
 */
final class SweepPieces {
    static final int CELLS = 256;

    /** Rows at the ends of a stretch are kept until late in the sweep, so short stretches would cost memory. */
    private static final int LEAST_PIECES_PER_STRETCH = 12;

    /** The threads that there is work for. */
    final int threads;

    private final int pieces;
    private final int stretches;

    /** By stretch, the pieces that have been taken. */
    private final AtomicIntegerArray taken;

    SweepPieces(int cells, int mostThreads) {
        pieces = (cells + CELLS - 1) / CELLS;
        threads = Math.min(pieces, mostThreads);
        stretches = Math.max(1, Math.min(threads, pieces / LEAST_PIECES_PER_STRETCH));
        taken = new AtomicIntegerArray(stretches);
    }

    /** The first turn of the next piece for a thread, or one beyond the last cell if none is left. */
    int next(int thread) {
        for (int i = 0; i < stretches; i++) {
            int stretch = (thread + i) % stretches;
            int piece = firstPiece(stretch) + taken.getAndIncrement(stretch);
            if (piece < firstPiece(stretch + 1)) {
                return piece * CELLS;
            }
        }
        return pieces * CELLS;
    }

    private int firstPiece(int stretch) {
        return stretch * pieces / stretches;
    }
}
