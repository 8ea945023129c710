package org.copeflow.models.basin;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.TransportMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The animals of every cell at one depth, one row of densities a cell.
 *
 * <p>Transport is put off until the next sweep reads each cell, so that the state passes through the cache once a
 * frame. A sweep goes through the cells in order, and reuses an old row as soon as no later cell draws on it. That
 * takes a band of spare rows as wide as a frame's drift, instead of a second copy of the state.
 */
final class Layer {
    private final int rowLength;
    private final Deque<float[]> spare = new ArrayDeque<>();
    private float[][] rows;
    private float[][] swept;
    private @Nullable TransportMatrix pending;
    /** By cell: the lowest row that it or any later cell reads. */
    private final int[] neededFrom;

    private int released;

    Layer(int cells, int rowLength) {
        this.rowLength = rowLength;
        rows = new float[cells][rowLength];
        swept = new float[cells][];
        neededFrom = new int[cells + 1];
    }

    void beginSweep() {
        released = 0;
        neededFrom[rows.length] = rows.length;
        for (int cell = rows.length - 1; cell >= 0; cell--) {
            neededFrom[cell] = Math.min(neededFrom[cell + 1], pending == null ? cell : pending.firstOrigin(cell));
        }
    }

    /** Readies the next cells for {@link #read} and {@link #newRow}, which any thread may then call. */
    void beginCells(int from, int to) {
        release(neededFrom[from]);
        for (int cell = from; cell < to; cell++) {
            swept[cell] = spare.isEmpty() ? new float[rowLength] : spare.pop();
        }
    }

    /** A cell's densities after transport. */
    void read(int cell, float[] into) {
        if (pending == null) {
            System.arraycopy(rows[cell], 0, into, 0, rowLength);
        } else {
            pending.gather(cell, rows, into);
        }
    }

    /** The row to fill with a cell's state at the end of the sweep. */
    float[] newRow(int cell) {
        return swept[cell];
    }

    /** Ends the sweep; the matrix, if any, moves the animals before they are next read. */
    void endSweep(@Nullable TransportMatrix next) {
        release(rows.length);
        float[][] old = rows;
        rows = swept;
        swept = old;
        pending = next;
    }

    private void release(int upTo) {
        for (; released < upTo; released++) {
            spare.push(rows[released]);
        }
    }

    /** The number of animals that the transport at the end of the last sweep takes out of the domain. */
    double exported(List<Cell> cells) {
        double animals = 0;
        for (int cell = 0; pending != null && cell < rows.length; cell++) {
            if (pending.exported(cell) > 0) {
                double density = 0;
                for (float value : rows[cell]) {
                    density += value;
                }
                animals += density * cells.get(cell).area() * pending.exported(cell);
            }
        }
        return animals;
    }

    void save(DataOutput out) throws IOException {
        float[] row = new float[rowLength];
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * rowLength);
        for (int cell = 0; cell < rows.length; cell++) {
            read(cell, row);
            bytes.asFloatBuffer().put(row);
            out.write(bytes.array());
        }
    }

    void restore(DataInput in) throws IOException {
        byte[] bytes = new byte[Float.BYTES * rowLength];
        for (float[] row : rows) {
            in.readFully(bytes);
            ByteBuffer.wrap(bytes).asFloatBuffer().get(row);
        }
        pending = null;
    }
}
