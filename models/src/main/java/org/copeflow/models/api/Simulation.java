package org.copeflow.models.api;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/** One running population. Its results depend on neither the number of threads nor on being saved and restored. */
public interface Simulation {
    List<Output> outputs();

    /**
     * Advances through the frame's days, then applies its transport.
     *
     * @throws InvalidInputException if the forcing is outside what the model accepts
     */
    void step(Frame frame, Recorder recorder);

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
