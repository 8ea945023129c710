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
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.TransportMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The state of one layer, surface or deep: a row of densities for each cell. A sweep visits every cell once a frame.
 *
 * <p>Tuned for memory bandwidth, since the state is far larger than the CPU cache. Transport is applied lazily, when
 * the next sweep reads each cell, and an old row is recycled as soon as its last reader is done, while it is still in
 * the cache. That also avoids a second copy of the state. Empty cells share one row of zeros, and of the
 * others only the size classes that they hold are read and written.
 */
final class DepthLayer {
    private static final int SPARES_PER_THREAD = 16;

    /** A row that is free to be written, and the size classes that it still holds. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Spare(float[] row, int sizes) {}

    private final RowLayout layout;
    private final int width;
    private final float[] zeros;
    /** By cell: how many cells have yet to read its old row. */
    private final AtomicIntegerArray readers;

    private final List<Deque<Spare>> sparesOfThread;
    private final Deque<Spare> sharedSpares = new ConcurrentLinkedDeque<>();
    private float[][] rows;
    private float[][] nextRows;

    /** By cell: the {@link SizeRange} outside which its row is zero. */
    private int[] sizes;

    private int[] nextSizes;
    private @Nullable TransportMatrix pending;

    /** By cell, the densities that the pending transport brings from outside the domain; null for none. */
    private final float[] @Nullable [] imports;

    DepthLayer(int cells, RowLayout layout, int width, int threads) {
        this.layout = layout;
        this.width = width;
        zeros = new float[layout.length() * width];
        rows = new float[cells][];
        Arrays.fill(rows, zeros);
        nextRows = new float[cells][];
        sizes = new int[cells];
        nextSizes = new int[cells];
        imports = new float[cells][];
        readers = new AtomicIntegerArray(cells);
        sparesOfThread =
                Stream.<Deque<Spare>>generate(ArrayDeque::new).limit(threads).toList();
    }

    void beginSweep() {
        for (int cell = 0; pending != null && cell < rows.length; cell++) {
            readers.setPlain(cell, pending.destinations(cell));
            if (pending.destinations(cell) == 0 && rows[cell] != zeros) {
                sharedSpares.push(new Spare(rows[cell], sizes[cell]));
            }
        }
    }

    /** Reads the start of a cell's row of the matrix, for {@link LaneBatch#prefetch}. */
    int touch(int cell) {
        return pending == null || pending.origins(cell) == 0
                ? 0
                : pending.origin(cell, 0) | Float.floatToRawIntBits(pending.share(cell, 0));
    }

    /** The {@link SizeRange} that a cell may hold after transport. */
    int sizesAfterTransport(int cell) {
        if (imports[cell] != null) {
            return SizeRange.of(0, layout.sizeClasses);
        }
        if (pending == null) {
            return sizes[cell];
        }
        int held = SizeRange.NONE;
        for (int i = 0, origins = pending.origins(cell); i < origins; i++) {
            held = SizeRange.union(held, sizes[pending.origin(cell, i)]);
        }
        return held;
    }

    /** Replaces {@link #load} and {@link #store} for a cell that is empty and stays empty. */
    void skip(int cell) {
        nextRows[cell] = zeros;
        nextSizes[cell] = SizeRange.NONE;
    }

    /** Gives a kernel a cell's densities, and {@link #sizesAfterTransport}. Call it once for each cell in a sweep. */
    void load(int cell, int held, int thread, WorkingRow into) {
        into.firstSize = SizeRange.first(held);
        into.endSize = SizeRange.end(held);
        if (imports[cell] != null) {
            into.load(afterTransport(cell, new float[zeros.length]));
        } else if (pending == null) {
            into.load(rows[cell]);
        } else {
            into.gather(pending, cell, rows);
        }
        Deque<Spare> spares = sparesOfThread.get(thread);
        if (pending == null && rows[cell] != zeros) {
            spares.push(new Spare(rows[cell], sizes[cell]));
        }
        for (int i = 0; pending != null && i < pending.origins(cell); i++) {
            int origin = pending.origin(cell, i);
            if (rows[origin] != zeros && isLastReader(origin)) {
                spares.push(new Spare(rows[origin], sizes[origin]));
            }
        }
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

    /**
     * Takes a cell's next state from a kernel.
     *
     * @param whole for a tagged part, the same layer of the whole population; the part loses the classes that it lacks
     */
    void store(int cell, int thread, WorkingRow from, @Nullable DepthLayer whole) {
        Deque<Spare> spares = sparesOfThread.get(thread);
        Spare spare = spares.isEmpty() ? sharedSpares.poll() : spares.pop();
        float[] row = spare == null ? new float[zeros.length] : spare.row;
        int stale = spare == null ? SizeRange.NONE : spare.sizes;
        from.store(row);
        int kept = SizeRange.of(from.firstSize, from.endSize);
        if (kept == SizeRange.NONE) {
            skip(cell);
            spares.push(new Spare(row, stale));
        } else {
            clear(row, SizeRange.first(stale), Math.min(SizeRange.end(stale), from.firstSize));
            clear(row, Math.max(SizeRange.first(stale), from.endSize), SizeRange.end(stale));
            for (int i = 0; whole != null && i < row.length; i++) {
                row[i] = whole.rows[cell][i] == 0 ? 0 : row[i];
            }
            nextRows[cell] = row;
            nextSizes[cell] = kept;
        }
        while (spares.size() > SPARES_PER_THREAD) {
            sharedSpares.push(spares.removeLast());
        }
    }

    private void clear(float[] row, int firstSize, int endSize) {
        if (firstSize < endSize) {
            Arrays.fill(row, firstSize * layout.stride * width, endSize * layout.stride * width, 0);
        }
    }

    /** Fills a row with a cell's densities after transport, and returns it. */
    private float[] afterTransport(int cell, float[] into) {
        if (pending == null) {
            System.arraycopy(rows[cell], 0, into, 0, into.length);
        } else {
            pending.gather(cell, rows, into);
        }
        float[] imported = imports[cell];
        for (int i = 0; imported != null && i < into.length; i++) {
            into[i] += imported[i];
        }
        return into;
    }

    /** One lane's densities in a cell at the end of the last sweep, in the order of a saved row. */
    float[] beforeTransport(int cell, int lane) {
        return inSavedOrder(rows[cell], lane, new float[layout.positions.length]);
    }

    private float[] inSavedOrder(float[] row, int lane, float[] into) {
        for (int i = 0; i < into.length; i++) {
            into[i] = row[layout.positions[i] * width + lane];
        }
        return into;
    }

    /** Sets one lane of a cell from a row in saved order. Call it only before the first sweep. */
    private void set(int cell, int lane, float[] densities) {
        int first = Integer.MAX_VALUE;
        int last = -1;
        for (int i = 0; i < densities.length; i++) {
            if (densities[i] != 0) {
                first = Math.min(first, layout.positions[i]);
                last = Math.max(last, layout.positions[i]);
            }
        }
        if (last < 0) {
            return;
        }
        float[] row = rows[cell] == zeros ? zeros.clone() : rows[cell];
        for (int i = 0; i < densities.length; i++) {
            row[layout.positions[i] * width + lane] = densities[i];
        }
        rows[cell] = row;
        sizes[cell] = SizeRange.union(sizes[cell], SizeRange.of(first / layout.stride, last / layout.stride + 1));
    }

    /** Brings a share of some densities into one lane of a cell, with the pending transport. Returns their sum. */
    double addImport(int cell, int lane, float[] densities, float share) {
        float[] imported = imports[cell] == null ? zeros.clone() : imports[cell];
        double sum = 0;
        for (int i = 0; i < densities.length; i++) {
            imported[layout.positions[i] * width + lane] += share * densities[i];
            sum += share * densities[i];
        }
        imports[cell] = sum > 0 ? imported : imports[cell];
        return sum;
    }

    void copyImport(DepthLayer from) {
        System.arraycopy(from.imports, 0, imports, 0, imports.length);
    }

    /** Ends the sweep. The transport matrix, if any, is applied when the rows are next read. */
    void endSweep(@Nullable TransportMatrix next) {
        float[][] old = rows;
        rows = nextRows;
        nextRows = old;
        int[] oldSizes = sizes;
        sizes = nextSizes;
        nextSizes = oldSizes;
        pending = next;
        Arrays.fill(imports, null);
    }

    /** The number of one lane's animals that the pending transport carries out of the domain. */
    double exported(int lane, List<Cell> cells) {
        double animals = 0;
        for (int cell = 0; pending != null && cell < rows.length; cell++) {
            if (pending.exported(cell) > 0) {
                double density = 0;
                for (int at = lane; at < zeros.length; at += width) {
                    density += rows[cell][at];
                }
                animals += density * cells.get(cell).area() * pending.exported(cell);
            }
        }
        return animals;
    }

    /**
     * Copies one lane, after transport, from another batch's layer. Call it only before the first sweep.
     *
     * @param sources for each cell, the other layer's cell to copy; negative to leave it empty
     */
    void copyLane(int lane, DepthLayer from, int fromLane, IntUnaryOperator sources) {
        float[] row = new float[from.zeros.length];
        float[] densities = new float[layout.positions.length];
        for (int cell = 0; cell < rows.length; cell++) {
            int source = sources.applyAsInt(cell);
            if (source >= 0 && from.sizesAfterTransport(source) != SizeRange.NONE) {
                set(cell, lane, from.inSavedOrder(from.afterTransport(source, row), fromLane, densities));
            }
        }
    }

    void save(int lane, DataOutput out) throws IOException {
        float[] row = new float[zeros.length];
        float[] densities = new float[layout.positions.length];
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * densities.length);
        for (int cell = 0; cell < rows.length; cell++) {
            bytes.asFloatBuffer().put(inSavedOrder(afterTransport(cell, row), lane, densities));
            out.write(bytes.array());
        }
    }

    /** Reads what {@link #save} wrote into a new layer with a single lane. */
    void restore(DataInput in) throws IOException {
        float[] densities = new float[layout.positions.length];
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * densities.length);
        for (int cell = 0; cell < rows.length; cell++) {
            in.readFully(bytes.array());
            bytes.asFloatBuffer().get(densities);
            set(cell, 0, densities);
        }
    }
}
