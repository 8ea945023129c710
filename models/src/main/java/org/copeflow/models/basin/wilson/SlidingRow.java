package org.copeflow.models.basin.wilson;

import java.util.Arrays;
import org.copeflow.models.api.TransportMatrix;
import org.copeflow.models.basin.RowLayout;
import org.copeflow.models.basin.WorkingRow;

/**
 * One layer of the cell being stepped. Each size class has a block of classes. A tick slides the block's start back by one
 * slot, so that no value moves: each slot is a cohort. Blocks are usually as far apart as in a stored row, so that one loop
 * transports them all, and each slides into the padding of the one before.
 */
abstract class SlidingRow extends WorkingRow {
    final RowLoops loops;
    final ClassTable table;
    final int sizes;

    /** The length of a stored block. */
    final int stride;

    /** Lower densities are stored as zero. */
    final float leastDensity;

    /** By size class: the slots that its block has slid. */
    final int[] slid;

    /** As loaded, class i of size class b is at {@code margin + b * pitch + i}. Unused slots hold any finite number. */
    float[] cohorts = new float[0];

    int margin;
    int pitch;

    private final float[] emptyBlock;

    SlidingRow(WilsonBiology biology, RowLayout layout, boolean vectors) {
        loops = RowLoops.of(this, vectors);
        table = biology.table;
        sizes = layout.sizeClasses;
        stride = layout.stride;
        leastDensity = Math.max(biology.seasonal.extinctionDensity, 1e-25f);
        slid = new int[sizes];
        emptyBlock = new float[stride];
    }

    /** Sets where the blocks lie. Call it before a cell is loaded. */
    final void space(int margin, int pitch) {
        this.margin = margin;
        this.pitch = pitch;
        if (cohorts.length < margin + sizes * pitch) {
            cohorts = new float[margin + sizes * pitch];
        }
    }

    /** Empties the blocks of some size classes, from a first up to an end. */
    abstract void clear(int first, int end);

    @Override
    protected final void load(float[] row) {
        if (pitch == stride) {
            System.arraycopy(
                    row, firstSize * stride, cohorts, margin + firstSize * stride, (endSize - firstSize) * stride);
            return;
        }
        clear(firstSize, endSize);
        for (int b = firstSize; b < endSize; b++) {
            System.arraycopy(row, b * stride, cohorts, margin + b * pitch, stride);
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
        clear(Math.min(sizeClass, firstSize), firstSize);
        clear(endSize, Math.max(sizeClass + 1, endSize));
        firstSize = Math.min(sizeClass, firstSize);
        endSize = Math.max(sizeClass + 1, endSize);
    }

    /**
     * Narrows the range of size classes to those that a stored row holds. Even a trace of a size must stay: it may be all
     * the adults that a cell has, and so set their mean length.
     */
    final void dropEmptySizes(float[] row) {
        while (firstSize < endSize && isEmpty(row, firstSize)) {
            firstSize++;
        }
        while (firstSize < endSize && isEmpty(row, endSize - 1)) {
            endSize--;
        }
    }

    private boolean isEmpty(float[] row, int sizeClass) {
        return Arrays.equals(row, sizeClass * stride, (sizeClass + 1) * stride, emptyBlock, 0, stride);
    }
}
