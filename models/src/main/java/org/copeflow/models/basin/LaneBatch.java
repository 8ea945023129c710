package org.copeflow.models.basin;

import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import org.copeflow.models.api.Frame;
import org.copeflow.models.api.Recorder;
import org.copeflow.models.drift.Inflow;
import org.jspecify.annotations.Nullable;

/**
 * The state of one ensemble member, or of several that are stepped together. Each member has a SIMD lane: value i of
 * its row is at {@code i * width + lane} in the batch's row, so one pass over a transport matrix moves them all.
 */
public final class LaneBatch {
    /** The width of every batch of more than one member, whatever the CPU's vector width. */
    public static final int LANES = 16;

    private static final int DOUBLES_PER_CACHE_LINE = 8;

    private final List<BasinSimulation> members;
    private final int width;
    private final int cells;

    /** [cell][clock][lane]. Clocks belong to the cell: transport never moves them, and nothing resets them. */
    private final double[] clocks;

    private final DepthLayer surface;
    private final DepthLayer deep;

    /** Never read; writing it stops the JIT from optimising away the loads in {@link #prefetch}. */
    long prefetched;

    /** Creates a batch with no animals. */
    LaneBatch(List<BasinSimulation> members) {
        this.members = List.copyOf(members);
        BasinSimulation first = members.get(0);
        width = members.size() == 1 ? 1 : LANES;
        cells = first.cells.size();
        clocks = new double[cells * first.biology.clocksPerCell() * width];
        surface = new DepthLayer(cells, first.biology.surfaceLayout, width, first.workers.lanes());
        deep = new DepthLayer(cells, first.biology.deepLayout, width, first.workers.lanes());
    }

    /** Returns the batch of exactly these members. If there is none, their states are moved into a new one. */
    static LaneBatch of(List<BasinSimulation> members) {
        LaneBatch current = members.get(0).batch;
        if (current.members.equals(members) && members.stream().allMatch(member -> member.batch == current)) {
            return current;
        }
        LaneBatch batch = new LaneBatch(members);
        for (int lane = 0; lane < members.size(); lane++) {
            BasinSimulation member = members.get(lane);
            batch.copyLane(lane, member.batch, member.batch.members.indexOf(member), cell -> true);
            member.batch = batch;
        }
        return batch;
    }

    /** Copies another batch's clocks, and its animals in some cells. */
    void copyLane(int lane, LaneBatch from, int fromLane, IntPredicate copiedCells) {
        for (int i = 0; i < clocks.length / width; i++) {
            clocks[i * width + lane] = from.clocks[i * from.width + fromLane];
        }
        IntUnaryOperator sources = cell -> copiedCells.test(cell) ? cell : -1;
        surface.copyLane(lane, from.surface, fromLane, sources);
        deep.copyLane(lane, from.deep, fromLane, sources);
    }

    /**
     * Steps every cell through a frame, with a recorder for each member.
     *
     * @param crowding null unless this is a tagged population, or a part of one
     * @param whole for a part, the population that it belongs to, which has been stepped already
     */
    void step(Frame frame, List<Recorder> recorders, @Nullable CrowdingRecord crowding, @Nullable LaneBatch whole) {
        BasinSimulation first = members.get(0);
        BatchFrame batchFrame = new BatchFrame(frame, members, recorders, width, clocks, crowding);
        surface.beginSweep();
        deep.beginSweep();
        int[] order = first.order();
        Supplier<CellKernel> kernels = first.biology.kernels(batchFrame);
        SweepPieces pieces = new SweepPieces(cells, first.workers.lanes());
        first.workers.run(pieces.threads, (thread, home) -> {
            // Allocated by the thread that uses it: long-lived kernels end up falsely sharing cache lines.
            CellKernel kernel = kernels.get();
            for (int start = pieces.next(home); start < cells; start = pieces.next(home)) {
                step(order, start, Math.min(cells, start + SweepPieces.CELLS), thread, batchFrame, kernel, whole);
            }
        });
        List<DepthLayer> layers = List.of(surface, deep);
        for (int index = 0; index < layers.size(); index++) {
            layers.get(index).endSweep(frame.transport().get(BasinOutputs.LAYERS.get(index)));
            for (int lane = 0; lane < members.size(); lane++) {
                BasinOutputs.Sums lastDay = batchFrame.sums[lane][frame.days() - 1];
                if (lastDay != null) {
                    lastDay.addExport(index, layers.get(index), lane);
                }
            }
        }
        members.forEach(member -> member.daysStepped += frame.days());
    }

    /**
     * Loads a range of cells' clocks, forcing and transport into the CPU cache, so that the misses overlap instead of
     * stalling each cell.
     */
    private void prefetch(BasinForcing forcing, int[] order, int first, int end) {
        int perCell = clocks.length / cells;
        long bits = 0;
        for (int turn = first; turn < end; turn++) {
            int cell = order[turn];
            for (int i = 0; i < perCell; i += DOUBLES_PER_CACHE_LINE) {
                bits |= Double.doubleToRawLongBits(clocks[cell * perCell + i]);
            }
            bits |= surface.touch(cell) | deep.touch(cell);
            if (cell % DOUBLES_PER_CACHE_LINE == 0) {
                bits |= forcing.touch(cell);
            }
        }
        prefetched = bits;
    }

    private void step(
            int[] order,
            int start,
            int end,
            int thread,
            BatchFrame frame,
            CellKernel kernel,
            @Nullable LaneBatch whole) {
        prefetch(frame.forcing, order, start, end);
        for (int turn = start; turn < end; turn++) {
            step(order[turn], thread, frame, kernel, whole);
        }
    }

    private void step(int cell, int thread, BatchFrame batchFrame, CellKernel kernel, @Nullable LaneBatch whole) {
        batchFrame.recordForcing(cell);
        kernel.runClocks(cell);
        int surfaceSizes = surface.sizesAfterTransport(cell);
        int deepSizes = deep.sizesAfterTransport(cell);
        if (surfaceSizes == SizeRange.NONE && deepSizes == SizeRange.NONE && !batchFrame.isSeeded(cell)) {
            surface.skip(cell);
            deep.skip(cell);
            return;
        }
        surface.load(cell, surfaceSizes, thread, kernel.surface());
        deep.load(cell, deepSizes, thread, kernel.deep());
        kernel.step(cell);
        surface.store(cell, thread, kernel.surface(), whole == null ? null : whole.surface);
        deep.store(cell, thread, kernel.deep(), whole == null ? null : whole.deep);
    }

    /** Adds the animals that flow in with a layer's pending transport to a member, and returns their number. */
    double admit(BasinSimulation member, int layerIndex, Inflow inflow, @Nullable Map<Integer, float[]> outside) {
        int lane = members.indexOf(member);
        DepthLayer layer = layerIndex == 0 ? surface : deep;
        Map<Integer, float[]> beyondEdge = new HashMap<>();
        double animals = 0;
        for (int e = 0; e < inflow.cells().length; e++) {
            float[] row = beyondEdge.computeIfAbsent(inflow.edgeCells()[e], edge -> {
                float[] own = layer.beforeTransport(edge, lane);
                if (outside != null && layerIndex == 0) {
                    EdgeWater.scaleSurface(member.biology, own, requireNonNull(outside.get(edge)));
                } else if (outside != null) {
                    EdgeWater.scaleDeep(member.biology, own, requireNonNull(outside.get(edge)));
                }
                return own;
            });
            int cell = inflow.cells()[e];
            animals += member.cells.get(cell).area() * layer.addImport(cell, lane, row, inflow.shares()[e]);
        }
        return animals;
    }

    /** Takes the same imports as another batch of one member. */
    void copyImport(LaneBatch from) {
        surface.copyImport(from.surface);
        deep.copyImport(from.deep);
    }

    /** Writes one member's state, in a format that does not depend on its batch. */
    void save(BasinSimulation member, DataOutput out) throws IOException {
        int lane = members.indexOf(member);
        for (int at = lane; at < clocks.length; at += width) {
            out.writeDouble(clocks[at]);
        }
        surface.save(lane, out);
        deep.save(lane, out);
    }

    /** A new batch of one member, each of whose cells has the clocks and animals of some cell of another simulation. */
    static LaneBatch regridded(BasinSimulation member, BasinSimulation other, int[] sources) {
        LaneBatch from = of(List.of(other));
        LaneBatch batch = new LaneBatch(List.of(member));
        int perCell = member.biology.clocksPerCell();
        for (int cell = 0; cell < sources.length; cell++) {
            if (sources[cell] >= 0) {
                System.arraycopy(from.clocks, sources[cell] * perCell, batch.clocks, cell * perCell, perCell);
            }
        }
        batch.surface.copyLane(0, from.surface, 0, cell -> sources[cell]);
        batch.deep.copyLane(0, from.deep, 0, cell -> sources[cell]);
        return batch;
    }

    /** Reads a saved state into a new batch of one member. */
    static LaneBatch restored(BasinSimulation member, DataInput in) throws IOException {
        LaneBatch batch = new LaneBatch(List.of(member));
        for (int i = 0; i < batch.clocks.length; i++) {
            batch.clocks[i] = in.readDouble();
        }
        batch.surface.restore(in);
        batch.deep.restore(in);
        return batch;
    }
}
