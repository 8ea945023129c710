package org.copeflow.models.common;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.function.IntConsumer;
import org.copeflow.models.api.Frame;
import org.copeflow.models.api.InvalidInputException;
import org.copeflow.models.api.Recorder;
import org.copeflow.models.api.Setup;
import org.copeflow.models.api.Simulation;

/** The base of the single-station models: it steps them day by day, checkpoints them and reports an extinction. */
public abstract class StationSimulation implements Simulation {
    private long daysStepped;
    private long diedOutAfter = -1;

    protected StationSimulation(Setup setup) {
        if (setup.cells().size() != 1) {
            throw new InvalidInputException("this model runs at one station; set domain.station.");
        }
    }

    /** The number of days completed, spin-up included. */
    protected final long daysStepped() {
        return daysStepped;
    }

    /** Validates a frame's forcing, and returns a function that steps one of its days, counted from 0. */
    protected abstract IntConsumer dayStepper(Frame frame, Recorder recorder);

    /** Whether no animal is left, and no more will be seeded. */
    protected abstract boolean isExtinct();

    protected abstract void saveOrRestore(StateStream state) throws IOException;

    @Override
    public final void step(Frame frame, Recorder recorder) {
        IntConsumer stepDay = dayStepper(frame, recorder);
        for (int day = 0; day < frame.days(); day++) {
            stepDay.accept(day);
            daysStepped++;
            if (diedOutAfter < 0 && isExtinct()) {
                diedOutAfter = daysStepped;
            }
        }
    }

    @Override
    public List<String> findings() {
        return diedOutAfter < 0
                ? List.of()
                : List.of("The population died out after " + diedOutAfter + " days, in year "
                        + ((diedOutAfter - 1) / 365 + 1) + " of the run with its spin-up, and was not reseeded.");
    }

    @Override
    public final void save(DataOutput out) throws IOException {
        saveOrRestoreAll(StateStream.to(out));
    }

    @Override
    public final void restore(DataInput in) throws IOException {
        saveOrRestoreAll(StateStream.from(in));
    }

    private void saveOrRestoreAll(StateStream state) throws IOException {
        saveOrRestore(state);
        daysStepped = state.sync(daysStepped);
        diedOutAfter = state.sync(diedOutAfter);
    }
}
