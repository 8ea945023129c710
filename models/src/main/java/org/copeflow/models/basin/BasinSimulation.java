package org.copeflow.models.basin;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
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
import org.copeflow.models.api.Tally;
import org.copeflow.models.api.Workers;
import org.copeflow.models.drift.DriftingSimulation;
import org.copeflow.models.drift.Inflow;
import org.jspecify.annotations.Nullable;

/**
 * One ensemble member of a basin model, on a grid or at a station. Its state lives in a {@link LaneBatch}, which it may
 * share with other members.
 */
public final class BasinSimulation implements DriftingSimulation {
    private static final int STATE_VERSION = 1;
    /** Cells are stepped in bands of about this many rows of the grid. */
    private static final int BAND_ROWS = 16;
    /** A batch allocates all its lanes even if some are unused, so fewer members than this are stepped one by one. */
    private static final int MIN_BATCH_MEMBERS = 6;

    public final BasinBiology biology;
    final List<Cell> cells;
    final Workers workers;
    private final Setup setup;
    private final Supplier<BasinBiology> biologyOfParts;

    Seeding seeding;
    BasinOutputs outputs;
    LaneBatch batch;
    long daysStepped;

    private int @Nullable [] order;
    private @Nullable OriginTags tags;

    BasinSimulation(BasinBiology biology, Supplier<BasinBiology> biologyOfParts, Setup setup) {
        this.biologyOfParts = biologyOfParts;
        this.setup = setup;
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
        return Stream.concat(outputs.declared().stream(), tags == null ? Stream.empty() : tags.outputs().stream())
                .toList();
    }

    @Override
    public void openEdges() {
        outputs = outputs.withImport();
    }

    @Override
    public void admit(Map<String, Inflow> inflows, @Nullable Map<Integer, float[]> outside, @Nullable Tally tally) {
        for (int layer = 0; layer < BasinOutputs.LAYERS.size(); layer++) {
            Inflow inflow = inflows.get(BasinOutputs.LAYERS.get(layer));
            double animals = inflow == null ? 0 : batch.admit(this, layer, inflow, outside);
            if (tally != null && outputs.declared().contains(BasinOutputs.IMPORT)) {
                tally.add(BasinOutputs.IMPORT, layer, animals);
            }
        }
        if (tags != null) {
            tags.shareImport();
        }
    }

    @Override
    public void seedOnly(int[] seeded) {
        seeding = seeding.movedTo(seeded);
    }

    @Override
    public void tagOrigins(Map<String, int[]> regions) {
        tags = new OriginTags(this, regions, outputs.openEdges);
    }

    /** A new population of the animals that are now in some cells, and of the seed eggs still to come there. */
    BasinSimulation part(IntPredicate ownCells) {
        BasinSimulation part = new BasinSimulation(biologyOfParts.get(), biologyOfParts, setup);
        part.recordOnly(Set.of(BasinOutputs.ABUNDANCE.name()), outputs.recordedCells);
        part.seeding = seeding.within(ownCells);
        part.daysStepped = daysStepped;
        part.batch.copyLane(0, batch, 0, ownCells);
        return part;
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
        long row = (long) Float.BYTES * (biology.surfaceLayout.length() + biology.deepLayout.length());
        long populations = 1L + (tags == null ? 0 : tags.size());
        return populations * cells.size() * (row + row / 6 + (long) Double.BYTES * biology.clocksPerCell());
    }

    @Override
    public void step(Frame frame, Recorder recorder) {
        if (tags != null) {
            tags.step(frame, recorder);
        } else {
            LaneBatch.of(List.of(this)).step(frame, List.of(recorder), null, null);
        }
    }

    @Override
    public boolean stepsWith(Simulation other) {
        return other instanceof BasinSimulation member
                && tags == null
                && member.tags == null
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
                        .step(frame, alike.stream().map(recorders::get).toList(), null, null);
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
        if (tags != null) {
            tags.save(out);
        }
    }

    @Override
    public void restore(DataInput in) throws IOException {
        restoreUntagged(in);
        if (tags != null) {
            tags.restore(in);
        }
    }

    @Override
    public void restoreUntagged(DataInput in) throws IOException {
        for (int size : shape()) {
            if (in.readInt() != size) {
                throw new InvalidInputException("the saved state has another version, grid or number of classes.");
            }
        }
        daysStepped = in.readLong();
        batch = LaneBatch.restored(this, in);
    }

    @Override
    public void copyCells(DriftingSimulation from, int[] sources) {
        if (!(from instanceof BasinSimulation other)
                || other.biology.sizeClasses != biology.sizeClasses
                || other.biology.shared.classes != biology.shared.classes
                || other.biology.shared.diapauseClasses != biology.shared.diapauseClasses) {
            throw new InvalidInputException("the saved state has another number of classes.");
        }
        daysStepped = other.daysStepped;
        batch = LaneBatch.regridded(this, other, sources);
    }

    private int[] shape() {
        return new int[] {
            STATE_VERSION, cells.size(), biology.sizeClasses, biology.shared.classes, biology.shared.diapauseClasses
        };
    }
}
