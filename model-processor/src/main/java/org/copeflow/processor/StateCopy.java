package org.copeflow.processor;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.util.concurrent.CompletableFuture;
import org.copeflow.models.api.Simulation;
import org.copeflow.models.drift.DriftingSimulation;

/** Moves a population from one simulation to another, without its tags of origin. */
final class StateCopy {
    private static final int BUFFER = 1 << 16;

    private StateCopy() {}

    static void restore(Simulation to, DataInput in) throws IOException {
        if (to instanceof DriftingSimulation drifting) {
            drifting.restoreUntagged(in);
        } else {
            to.restore(in);
        }
    }

    /** Copies through a pipe, since a third copy of a large state might not fit in the heap. */
    static void copy(Simulation from, Simulation to) {
        try {
            Pipe pipe = Pipe.open();
            CompletableFuture<Void> saving =
                    CompletableFuture.runAsync(() -> save(from, pipe), task -> new Thread(task, "state-copy").start());
            try (var in =
                    new DataInputStream(new BufferedInputStream(Channels.newInputStream(pipe.source()), BUFFER))) {
                restore(to, in);
                // The tags, if there are any.
                in.transferTo(OutputStream.nullOutputStream());
            }
            saving.join();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void save(Simulation from, Pipe pipe) {
        try (var out = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(pipe.sink()), BUFFER))) {
            from.save(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
