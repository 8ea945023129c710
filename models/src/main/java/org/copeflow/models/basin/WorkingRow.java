package org.copeflow.models.basin;

import org.copeflow.models.api.TransportMatrix;

/** A kernel's own copy of one layer of the cell that it is stepping. The rows that it is given follow a {@link RowLayout}. */
public abstract class WorkingRow {
    /**
     * The size classes that may hold animals, from the first up to the end. The engine sets them before it loads a row,
     * and reads them after {@link #store}. The other blocks of a stored row are zero, and need not be read.
     */
    public int firstSize;

    public int endSize;

    protected abstract void load(float[] row);

    /** Loads what {@link TransportMatrix#gather} gives, to the last bit. */
    protected abstract void gather(TransportMatrix matrix, int cell, float[][] rows);

    /** Writes the blocks of the size classes that are left. The engine zeroes the others. */
    protected abstract void store(float[] row);
}
