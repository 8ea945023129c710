package org.copeflow.models.api;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** One running population. Neither the number of threads nor saving and restoring it changes its results. */
public interface Simulation {
    List<Output> outputs();

    /**
     * Advances through the frame's days, then applies its transport.
     *
     * @throws InvalidInputException if the forcing is outside what the model accepts
     */
    void step(Frame frame, Recorder recorder);

    /** Whether {@link #stepTogether} is faster for these two simulations than stepping each alone. */
    default boolean stepsWith(Simulation other) {
        return false;
    }

    /**
     * Advances several simulations on the same cells through one frame, each with its own recorder. The results are
     * bit-identical to those of {@link #step}. Simulations that have been stepped together may share memory, so use
     * them from one thread at a time.
     */
    default void stepTogether(List<Simulation> simulations, Frame frame, List<Recorder> recorders) {
        for (int i = 0; i < simulations.size(); i++) {
            simulations.get(i).step(frame, recorders.get(i));
        }
    }

    /**
     * Declares, before the first step, that only these outputs will be read, and only in these cells. A model may then
     * omit the others from {@link #outputs}, and record nothing for other cells.
     */
    default void recordOnly(Set<String> outputs, BitSet cells) {}

    /** The warning to show, as a whole sentence, if one of the model's optional forcing fields is missing. */
    default Optional<String> warningWithout(String field) {
        return Optional.empty();
    }

    default List<Ledger> ledgers() {
        return List.of();
    }

    /** Notable events of the run so far, such as an extinction, as whole sentences for the user. */
    default List<String> findings() {
        return List.of();
    }

    void save(DataOutput out) throws IOException;

    /** Replaces the state with one that was saved by a simulation with the same setup. */
    void restore(DataInput in) throws IOException;

    /** An estimate of the heap that the state needs once stepping has begun. */
    long stateBytes();

    /** Warnings about this setup, as whole sentences for the user. */
    default List<String> warnings() {
        return List.of();
    }
}
