package org.copeflow.models.basin.wilson;

import java.util.Arrays;
import java.util.function.Function;
import org.copeflow.models.api.TransportMatrix;
import org.copeflow.models.basin.RowLayout;
import org.copeflow.models.basin.WorkingRow;

/**
 * One layer of the cell being stepped. Each size class has a block of classes with a margin before it. A tick slides the
 * block's start one slot back into the margin, so that no value moves: each slot is a cohort. Between cells, the margins are empty.
 */
abstract class SlidingRow extends WorkingRow {
    private static final int USUAL_MARGIN = 16;

    final ClassLoops loops;
    final ClassTable table;
    final int sizes;

    /** The length of a stored block. */
    final int stride;

    /** Lower densities are stored as zero. */
    final float leastDensity;

    /** By size class: the slots that its block has slid, and its highest density when it was stored. */
    final int[] slid;

    final float[] peaks;

    /** As loaded, class i of size class b is at {@code b * pitch + margin + i}. */
    float[] cohorts;

    int margin = USUAL_MARGIN;
    int pitch;

    SlidingRow(WilsonBiology biology, RowLayout layout, Function<SlidingRow, ClassLoops> loops) {
        this.loops = loops.apply(this);
        table = biology.table;
        sizes = layout.sizeClasses;
        stride = layout.stride;
        leastDensity = Math.max(biology.seasonal.extinctionDensity, 1e-25f);
        slid = new int[sizes];
        peaks = new float[sizes];
        pitch = margin + stride;
        cohorts = new float[sizes * pitch];
    }

    /** Widens the margins if they cannot take more than so many ticks. Call it before a cell is loaded. */
    void allowTicks(int ticks) {
        if (ticks >= margin) {
            margin = (ticks / USUAL_MARGIN + 2) * USUAL_MARGIN;
            pitch = margin + stride;
            cohorts = new float[sizes * pitch];
        }
    }

    @Override
    protected final void load(float[] row) {
        for (int b = firstSize; b < endSize; b++) {
            System.arraycopy(row, b * stride, cohorts, b * pitch + margin, stride);
        }
    }

    @Override
    protected final void gather(TransportMatrix matrix, int cell, float[][] rows) {
        loops.gather(matrix, cell, rows);
    }

    /** Extends the range of size classes, with no animals, to cover one more. */
    final void include(int sizeClass) {
        if (sizeClass < firstSize || sizeClass >= endSize) {
            extendTo(sizeClass);
        }
    }

    private void extendTo(int sizeClass) {
        if (firstSize == endSize) {
            firstSize = sizeClass;
            endSize = sizeClass;
        }
        Arrays.fill(cohorts, Math.min(sizeClass, firstSize) * pitch, firstSize * pitch, 0);
        Arrays.fill(cohorts, endSize * pitch, Math.max(sizeClass + 1, endSize) * pitch, 0);
        firstSize = Math.min(sizeClass, firstSize);
        endSize = Math.max(sizeClass + 1, endSize);
    }

    /**
     * Narrows the range of size classes to those whose {@link #peaks} are above zero. Even a trace of a size must stay: it
     * may be all the adults that a cell has, and so set their mean length.
     */
    final void dropEmptySizes() {
        while (firstSize < endSize && peaks[firstSize] == 0) {
            firstSize++;
        }
        while (firstSize < endSize && peaks[endSize - 1] == 0) {
            endSize--;
        }
    }
}
