package org.copeflow.models.api;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** One running population. Its results depend on neither the number of threads nor on being saved and restored. */
public interface Simulation {
    List<Output> outputs();

    /**
     * Advances through the frame's days, then applies its transport.
     *
     * @throws InvalidInputException if the forcing is outside what the model accepts
     */
    void step(Frame frame, Recorder recorder);

    /** Whether {@link #stepTogether} is faster for this and another than stepping each alone. */
    default boolean stepsWith(Simulation other) {
        return false;
    }

    /**
     * Advances some simulations on the same cells through one frame, each with its own recorder. Every one ends as
     * {@link #step} would have left it, bit for bit. Those that have been stepped together may share memory, so use them
     * from one thread at a time.
     */
    default void stepTogether(List<Simulation> simulations, Frame frame, List<Recorder> recorders) {
        for (int i = 0; i < simulations.size(); i++) {
            simulations.get(i).step(frame, recorders.get(i));
        }
    }

    /**
     * Says, before the first step, that only these outputs will be read, and only in these cells. A model may then leave
     * the others out of {@link #outputs}, and add nothing for other cells.
     */
    default void recordOnly(Set<String> outputs, BitSet cells) {}

    /** What a user should be told if one of the model's optional fields is not given, in a whole sentence. */
    default Optional<String> warningWithout(String field) {
        return Optional.empty();
    }

    default List<Ledger> ledgers() {
        return List.of();
    }

    /** What a user should be told about the run so far, such as an extinction, in whole sentences. */
    default List<String> findings() {
        return List.of();
    }

    void save(DataOutput out) throws IOException;

    /** Replaces the state with one that a simulation with the same setup saved. */
    void restore(DataInput in) throws IOException;

    /** About how much heap the state takes once stepping has begun. */
    long stateBytes();

    /** What a user should be told about this setup, in whole sentences. */
    default List<String> warnings() {
        return List.of();
    }
}
