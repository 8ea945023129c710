package org.copeflow.models.basin;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.Frame;
import org.copeflow.models.api.InvalidInputException;
import org.copeflow.models.api.Output;
import org.copeflow.models.api.Recorder;
import org.copeflow.models.api.Setup;
import org.copeflow.models.api.Simulation;
import org.copeflow.models.api.Workers;
import org.jspecify.annotations.Nullable;

/**
 * One ensemble member of a basin model, on a grid or at a station. Its state lives in a {@link LaneBatch}, which it may
 * share with other members.
 */
public final class BasinSimulation implements Simulation {
    private static final int STATE_VERSION = 1;
    /** Cells are stepped in bands of about this many rows of the grid. */
    private static final int BAND_ROWS = 16;
    /** A batch allocates all its lanes even if some are unused, so fewer members than this are stepped one by one. */
    private static final int MIN_BATCH_MEMBERS = 6;

    public final BasinBiology biology;
    final List<Cell> cells;
    final Workers workers;
    final Seeding seeding;
    BasinOutputs outputs;
    LaneBatch batch;
    long daysStepped;

    private int @Nullable [] order;

    BasinSimulation(BasinBiology biology, Setup setup) {
        this.biology = biology;
        cells = List.copyOf(setup.cells());
        workers = setup.workers();
        seeding = new Seeding(setup.parameters(), cells);
        outputs = BasinOutputs.all(biology, cells);
        batch = new LaneBatch(List.of(this));
    }

    /** The order in which cells are stepped: west to east in bands of latitude, to keep neighbours in the CPU cache. */
    int[] order() {
        if (order == null) {
            double[] lats =
                    cells.stream().mapToDouble(Cell::lat).distinct().sorted().toArray();
            order = IntStream.range(0, cells.size())
                    .boxed()
                    .sorted(Comparator.<Integer>comparingInt(cell ->
                                    Arrays.binarySearch(lats, cells.get(cell).lat()) / BAND_ROWS)
                            .thenComparingDouble(cell -> cells.get(cell).lon()))
                    .mapToInt(cell -> cell)
                    .toArray();
        }
        return order;
    }

    @Override
    public List<Output> outputs() {
        return outputs.declared();
    }

    @Override
    public void recordOnly(Set<String> names, BitSet recorded) {
        outputs = outputs.only(names, recorded);
    }

    @Override
    public List<String> warnings() {
        return Stream.concat(seeding.warnings().stream(), biology.seasonal.warnings.stream())
                .toList();
    }

    @Override
    public Optional<String> warningWithout(String field) {
        return Optional.ofNullable(
                switch (field) {
                    case BasinForcing.SUBSURFACE_TEMPERATURE ->
                        "There is no subsurface_temperature, so warm_layer_avoidance has no effect"
                                + " and warm summers kill more animals than they would with it.";
                    case BasinForcing.SEA_DEPTH ->
                        "There is no bathymetry, so bank_mortality has no effect, as in deep water.";
                    default -> null;
                });
    }

    @Override
    public long stateBytes() {
        long row = (long) Float.BYTES * (biology.surfaceRowLength() + biology.deepRowLength());
        return cells.size() * (row + row / 6 + (long) Double.BYTES * biology.clocksPerCell());
    }

    @Override
    public void step(Frame frame, Recorder recorder) {
        LaneBatch.of(List.of(this)).step(frame, List.of(recorder));
    }

    @Override
    public boolean stepsWith(Simulation other) {
        return other instanceof BasinSimulation member
                && (member.batch == batch || (biology.sharesLanesWith(member.biology) && cells.equals(member.cells)));
    }

    @Override
    public void stepTogether(List<Simulation> simulations, Frame frame, List<Recorder> recorders) {
        List<Integer> left =
                IntStream.range(0, simulations.size()).boxed().collect(Collectors.toCollection(ArrayList::new));
        while (!left.isEmpty()) {
            Simulation first = simulations.get(left.get(0));
            List<Integer> alike = left.stream()
                    .filter(i -> first instanceof BasinSimulation && first.stepsWith(simulations.get(i)))
                    .limit(LaneBatch.LANES)
                    .toList();
            if (alike.size() < MIN_BATCH_MEMBERS) {
                first.step(frame, recorders.get(left.remove(0)));
            } else {
                LaneBatch.of(alike.stream()
                                .map(i -> (BasinSimulation) simulations.get(i))
                                .toList())
                        .step(frame, alike.stream().map(recorders::get).toList());
                left.removeAll(alike);
            }
        }
    }

    @Override
    public void save(DataOutput out) throws IOException {
        for (int size : shape()) {
            out.writeInt(size);
        }
        out.writeLong(daysStepped);
        batch.save(this, out);
    }

    @Override
    public void restore(DataInput in) throws IOException {
        for (int size : shape()) {
            if (in.readInt() != size) {
                throw new InvalidInputException("the saved state has another version, grid or number of classes.");
            }
        }
        daysStepped = in.readLong();
        batch = LaneBatch.restored(this, in);
    }

    private int[] shape() {
        return new int[] {
            STATE_VERSION, cells.size(), biology.sizeClasses, biology.shared.classes, biology.shared.diapauseClasses
        };
    }
}
