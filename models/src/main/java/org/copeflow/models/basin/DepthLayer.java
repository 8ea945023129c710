package org.copeflow.models.basin;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.TransportMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The state of one layer, surface or deep: a row of densities for each cell. A sweep visits every cell once a frame.
 *
 * <p>Tuned for memory bandwidth, since the state is far larger than the CPU cache. Transport is applied lazily, when
 * the next sweep reads each cell, and an old row is recycled as soon as its last reader is done, while it is still in
 * the cache. That also avoids a second copy of the state. Empty cells share one row of zeros.
 */
final class DepthLayer {
    private static final int SPARES_PER_THREAD = 16;

    private final int rowLength;
    private final int width;
    private final float[] zeros;
    /** By cell: how many cells have yet to read its old row. */
    private final AtomicIntegerArray readers;

    private final List<Deque<float[]>> sparesOfThread;
    private final Deque<float[]> sharedSpares = new ConcurrentLinkedDeque<>();
    private float[][] rows;
    private float[][] nextRows;
    private @Nullable TransportMatrix pending;

    /** By cell, the densities that the pending transport brings from outside the domain; null for none. */
    private final float[] @Nullable [] imports;

    DepthLayer(int cells, int valuesPerLane, int width, int threads) {
        this.width = width;
        rowLength = valuesPerLane * width;
        zeros = new float[rowLength];
        rows = new float[cells][];
        Arrays.fill(rows, zeros);
        nextRows = new float[cells][];
        imports = new float[cells][];
        readers = new AtomicIntegerArray(cells);
        sparesOfThread =
                Stream.<Deque<float[]>>generate(ArrayDeque::new).limit(threads).toList();
    }

    void beginSweep() {
        for (int cell = 0; pending != null && cell < rows.length; cell++) {
            readers.setPlain(cell, pending.destinations(cell));
            if (pending.destinations(cell) == 0 && rows[cell] != zeros) {
                sharedSpares.push(rows[cell]);
            }
        }
    }

    /** Whether a cell is known to hold no animals after transport. */
    boolean isEmpty(int cell) {
        if (imports[cell] != null) {
            return false;
        }
        if (pending == null) {
            return rows[cell] == zeros;
        }
        for (int i = 0; i < pending.origins(cell); i++) {
            if (rows[pending.origin(cell, i)] != zeros) {
                return false;
            }
        }
        return true;
    }

    /** Replaces {@link #take} and {@link #put} for a cell that is empty and stays empty. */
    void skip(int cell) {
        nextRows[cell] = zeros;
    }

    /**
     * Copies a cell's densities after transport to {@code into}. Call it once for each cell in a sweep.
     *
     * @return a free row to fill with the cell's next state and pass to {@link #put}
     */
    float[] take(int cell, int thread, CellKernel kernel, float[] into) {
        if (pending == null) {
            read(cell, into);
        } else {
            kernel.gather(pending, cell, rows, into);
            addImported(cell, into);
        }
        Deque<float[]> spares = sparesOfThread.get(thread);
        if (pending == null && rows[cell] != zeros) {
            spares.push(rows[cell]);
        }
        for (int i = 0; pending != null && i < pending.origins(cell); i++) {
            int origin = pending.origin(cell, i);
            if (rows[origin] != zeros && isLastReader(origin)) {
                spares.push(rows[origin]);
            }
        }
        float[] spare = spares.isEmpty() ? sharedSpares.poll() : spares.pop();
        while (spares.size() > SPARES_PER_THREAD) {
            sharedSpares.push(spares.removeLast());
        }
        return spare == null ? new float[rowLength] : spare;
    }

    /** Decrements the readers of a cell's old row. An atomic update is a memory fence, so a single thread avoids it. */
    private boolean isLastReader(int cell) {
        if (sparesOfThread.size() > 1) {
            return readers.decrementAndGet(cell) == 0;
        }
        int left = readers.getPlain(cell) - 1;
        readers.setPlain(cell, left);
        return left == 0;
    }

    void put(int cell, int thread, float[] row) {
        boolean empty = Arrays.equals(row, zeros);
        nextRows[cell] = empty ? zeros : row;
        if (empty) {
            sparesOfThread.get(thread).push(row);
        }
    }

    private void read(int cell, float[] into) {
        if (pending == null) {
            System.arraycopy(rows[cell], 0, into, 0, rowLength);
        } else {
            pending.gather(cell, rows, into);
        }
        addImported(cell, into);
    }

    private void addImported(int cell, float[] into) {
        float[] imported = imports[cell];
        for (int i = 0; imported != null && i < rowLength; i++) {
            into[i] += imported[i];
        }
    }

    /** A copy of one lane's densities in a cell at the end of the last sweep. */
    float[] beforeTransport(int cell, int lane) {
        float[] row = new float[rowLength / width];
        for (int i = 0; i < row.length; i++) {
            row[i] = rows[cell][i * width + lane];
        }
        return row;
    }

    /** Brings a share of some densities into one lane of a cell, with the pending transport. Returns their sum. */
    double addImport(int cell, int lane, float[] densities, float share) {
        float[] imported = imports[cell] == null ? new float[rowLength] : imports[cell];
        double sum = 0;
        for (int i = 0; i < densities.length; i++) {
            imported[i * width + lane] += share * densities[i];
            sum += share * densities[i];
        }
        imports[cell] = sum > 0 ? imported : imports[cell];
        return sum;
    }

    void copyImport(DepthLayer from) {
        System.arraycopy(from.imports, 0, imports, 0, imports.length);
    }

    /** Zeroes the classes of a row that this layer lacked in a cell at the end of its last sweep. */
    void emptyAlike(int cell, float[] row) {
        for (int i = 0; i < rowLength; i++) {
            row[i] = rows[cell][i] == 0 ? 0 : row[i];
        }
    }

    /** Ends the sweep. The transport matrix, if any, is applied when the rows are next read. */
    void endSweep(@Nullable TransportMatrix next) {
        float[][] old = rows;
        rows = nextRows;
        nextRows = old;
        pending = next;
        Arrays.fill(imports, null);
    }

    /** The number of one lane's animals that the pending transport carries out of the domain. */
    double exported(int lane, List<Cell> cells) {
        double animals = 0;
        for (int cell = 0; pending != null && cell < rows.length; cell++) {
            if (pending.exported(cell) > 0) {
                double density = 0;
                for (int at = lane; at < rowLength; at += width) {
                    density += rows[cell][at];
                }
                animals += density * cells.get(cell).area() * pending.exported(cell);
            }
        }
        return animals;
    }

    /** Copies one lane, after transport, from another batch's layer. Call it only before the first sweep. */
    void copyLane(int lane, DepthLayer from, int fromLane, IntPredicate cells) {
        float[] row = new float[from.rowLength];
        for (int cell = 0; cell < rows.length; cell++) {
            if (cells.test(cell) && !from.isEmpty(cell)) {
                from.read(cell, row);
                rows[cell] = rows[cell] == zeros ? new float[rowLength] : rows[cell];
                for (int i = 0; i < rowLength / width; i++) {
                    rows[cell][i * width + lane] = row[i * from.width + fromLane];
                }
            }
        }
    }

    void save(int lane, DataOutput out) throws IOException {
        float[] row = new float[rowLength];
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * rowLength / width);
        for (int cell = 0; cell < rows.length; cell++) {
            read(cell, row);
            for (int i = 0; i < rowLength / width; i++) {
                bytes.putFloat(Float.BYTES * i, row[i * width + lane]);
            }
            out.write(bytes.array());
        }
    }

    /** Reads what {@link #save} wrote. This layer must have a single lane. */
    void restore(DataInput in) throws IOException {
        byte[] bytes = new byte[Float.BYTES * rowLength];
        for (int cell = 0; cell < rows.length; cell++) {
            rows[cell] = new float[rowLength];
            in.readFully(bytes);
            ByteBuffer.wrap(bytes).asFloatBuffer().get(rows[cell]);
        }
        pending = null;
    }
}
