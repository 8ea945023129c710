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

/** What the models of one water column or box share: they step day by day, and say when they have died out. */
public abstract class StationSimulation implements Simulation {
    private long daysStepped;
    private long diedOutAfter = -1;

    protected StationSimulation(Setup setup) {
        if (setup.cells().size() != 1) {
            throw new InvalidInputException("this model runs at one station; set domain.station.");
        }
    }

    /** The days that came before the one being stepped, spin-up included. */
    protected final long daysStepped() {
        return daysStepped;
    }

    /** Checks a frame, and returns what steps one of its days. */
    protected abstract IntConsumer days(Frame frame, Recorder recorder);

    /** Whether no animal is left, and no more will be seeded. */
    protected abstract boolean isExtinct();

    protected abstract void exchange(StateStream state) throws IOException;

    @Override
    public final void step(Frame frame, Recorder recorder) {
        IntConsumer stepDay = days(frame, recorder);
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
        exchangeAll(StateStream.to(out));
    }

    @Override
    public final void restore(DataInput in) throws IOException {
        exchangeAll(StateStream.from(in));
    }

    private void exchangeAll(StateStream state) throws IOException {
        exchange(state);
        daysStepped = state.of(daysStepped);
        diedOutAfter = state.of(diedOutAfter);
    }
}
