package org.copeflow.models.basin;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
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
import org.copeflow.models.parts.TemperatureTable;
import org.jspecify.annotations.Nullable;

/** Steps every cell of a basin, or one station, through a frame. */
final class BasinSimulation implements Simulation {
    private static final int STATE_VERSION = 1;
    private static final int CELLS_PER_PIECE = 256;
    /** Cells are stepped in bands of about this many rows of the grid. */
    private static final int BAND_ROWS = 16;

    private final Biology biology;
    private final List<Cell> cells;
    private final Workers workers;
    private final Seeding seeding;
    private final BasinOutputs outputs;
    private final TemperatureTable mortalityFactor;
    /** Each band of latitude goes from west to east, so that a cell's neighbours are still in the cache. */
    private final int[] order;

    private final int clocksPerCell;
    /** Clocks belong to the cell: transport never moves them, and nothing resets them. */
    private final double[] clocks;

    private final List<Layer> layers;
    private long daysStepped;

    BasinSimulation(Biology biology, Setup setup) {
        this.biology = biology;
        cells = List.copyOf(setup.cells());
        workers = setup.workers();
        seeding = new Seeding(setup.parameters(), cells);
        outputs = new BasinOutputs(biology, cells.size());
        mortalityFactor = new TemperatureTable(biology.shared()::mortalityTemperatureFactor);
        double[] lats =
                cells.stream().mapToDouble(Cell::lat).distinct().sorted().toArray();
        order = IntStream.range(0, cells.size())
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(cell ->
                                Arrays.binarySearch(lats, cells.get(cell).lat()) / BAND_ROWS)
                        .thenComparingDouble(cell -> cells.get(cell).lon()))
                .mapToInt(cell -> cell)
                .toArray();
        clocksPerCell = 1 + biology.sizeClasses();
        clocks = new double[cells.size() * clocksPerCell];
        layers = List.of(
                new Layer(cells.size(), SurfaceAnimals.rowLength(biology), workers.lanes()),
                new Layer(cells.size(), Diapausers.rowLength(biology), workers.lanes()));
    }

    @Override
    public List<Output> outputs() {
        return outputs.declared();
    }

    @Override
    public List<String> warnings() {
        return seeding.warnings();
    }

    @Override
    public long stateBytes() {
        long row = (long) Float.BYTES * (SurfaceAnimals.rowLength(biology) + Diapausers.rowLength(biology));
        return cells.size() * (row + row / 6 + (long) Double.BYTES * clocksPerCell);
    }

    @Override
    public void step(Frame frame, Recorder recorder) {
        Sweep sweep = new Sweep(frame, recorder);
        layers.forEach(Layer::beginSweep);
        workers.run((cells.size() + CELLS_PER_PIECE - 1) / CELLS_PER_PIECE, (lane, piece) -> {
            // Made afresh in the thread that uses it: long-lived ones end up sharing cache lines between threads.
            CellStepper stepper = new CellStepper(biology, mortalityFactor);
            for (int turn = piece * CELLS_PER_PIECE;
                    turn < Math.min(cells.size(), (piece + 1) * CELLS_PER_PIECE);
                    turn++) {
                sweep.step(order[turn], lane, stepper);
            }
        });
        Tally lastDay = recorder.tally(frame.days() - 1);
        for (int i = 0; i < BasinOutputs.LAYERS.size(); i++) {
            Layer layer = layers.get(i);
            layer.endSweep(frame.transport().get(BasinOutputs.LAYERS.get(i)));
            if (lastDay != null && cells.size() > 1) {
                lastDay.sums(BasinOutputs.EXPORT)[i] += layer.exported(cells);
            }
        }
        daysStepped += frame.days();
    }

    /** One frame's forcing and tallies, shared by every cell. */
    private final class Sweep {
        private final Frame frame;
        private final Layer surface = layers.get(0);
        private final Layer deep = layers.get(1);
        private final float[][] temperature;
        private final float[][] deepTemperature;
        private final float[][] food;
        private final BasinOutputs.@Nullable Sums[] sums;
        private final boolean recorded;

        Sweep(Frame frame, Recorder recorder) {
            this.frame = frame;
            temperature = checked(
                    frame,
                    BasinModel.TEMPERATURE,
                    TemperatureTable.COLDEST,
                    TemperatureTable.WARMEST,
                    "from -3 to 40 degC");
            deepTemperature = checked(
                    frame,
                    BasinModel.DEEP_TEMPERATURE,
                    TemperatureTable.COLDEST,
                    TemperatureTable.WARMEST,
                    "from -3 to 40 degC");
            food = checked(frame, BasinModel.FOOD, 0, Float.MAX_VALUE, "finite and not negative");
            sums = new BasinOutputs.Sums[frame.days()];
            for (int day = 0; day < frame.days(); day++) {
                Tally tally = recorder.tally(day);
                sums[day] = tally == null ? null : outputs.new Sums(tally);
            }
            recorded = Stream.of(sums).anyMatch(Objects::nonNull);
        }

        void step(int cell, int lane, CellStepper stepper) {
            if (seeding.eggs(cell, daysStepped) == 0 && surface.isEmpty(cell) && deep.isEmpty(cell)) {
                passDays(cell, stepper, false);
                surface.skip(cell);
                deep.skip(cell);
                return;
            }
            float[] surfaceRow = surface.take(cell, lane, stepper.surfaceRow);
            float[] deepRow = deep.take(cell, lane, stepper.diapausers.rings);
            stepper.surface.load(stepper.surfaceRow);
            stepper.diapausers.begin(recorded);
            passDays(cell, stepper, true);
            stepper.surface.store(surfaceRow);
            stepper.diapausers.store(deepRow);
            surface.put(cell, lane, surfaceRow);
            deep.put(cell, lane, deepRow);
        }

        /** An empty cell's clocks run too. */
        private void passDays(int cell, CellStepper stepper, boolean inhabited) {
            for (int day = 0; day < sums.length; day++) {
                double t = temperature[day][cell];
                double td = deepTemperature[day][cell];
                double f = food[day][cell];
                stepper.setForcing(t, td, f, frame.dayOfYear() + day);
                if (inhabited) {
                    stepper.day(seeding.eggs(cell, daysStepped + day), clocks, cell * clocksPerCell);
                } else {
                    stepper.emptyDay(clocks, cell * clocksPerCell);
                }
                BasinOutputs.Sums today = sums[day];
                if (today != null) {
                    today.addForcing(cell, t, td, f);
                    if (inhabited) {
                        today.addAnimals(cell, stepper);
                    }
                }
            }
        }
    }

    private float[][] checked(Frame frame, String name, double min, double max, String allowed) {
        float[][] field = frame.field(name);
        for (int day = 0; day < frame.days(); day++) {
            float[] values = field[day];
            for (int cell = 0; cell < cells.size(); cell++) {
                if (Float.isNaN(values[cell]) || values[cell] < min || values[cell] > max) {
                    throw new InvalidInputException(String.format(
                            Locale.ROOT,
                            "%s is %s at latitude %.2f, longitude %.2f on day %d of the year; it must be %s.",
                            name,
                            values[cell],
                            cells.get(cell).lat(),
                            cells.get(cell).lon(),
                            frame.dayOfYear() + day,
                            allowed));
                }
            }
        }
        return field;
    }

    @Override
    public void save(DataOutput out) throws IOException {
        for (int size : shape()) {
            out.writeInt(size);
        }
        out.writeLong(daysStepped);
        for (double clock : clocks) {
            out.writeDouble(clock);
        }
        for (Layer layer : layers) {
            layer.save(out);
        }
    }

    @Override
    public void restore(DataInput in) throws IOException {
        for (int size : shape()) {
            if (in.readInt() != size) {
                throw new InvalidInputException("the saved state has another version, grid or number of classes.");
            }
        }
        daysStepped = in.readLong();
        for (int i = 0; i < clocks.length; i++) {
            clocks[i] = in.readDouble();
        }
        for (Layer layer : layers) {
            layer.restore(in);
        }
    }

    private int[] shape() {
        return new int[] {
            STATE_VERSION,
            cells.size(),
            biology.sizeClasses(),
            biology.shared().classes,
            biology.shared().diapauseClasses
        };
    }
}
