package org.copeflow.pipeline.resume;

import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.copeflow.errors.InputException;
import org.copeflow.pipeline.Shutdown;
import org.copeflow.pipeline.config.Configuration;
import org.copeflow.producer.settings.InputFiles;
import org.copeflow.producer.settings.Watch;

/** Repeats a revision whenever the run's input files have changed and settled. */
public final class WatchedCycles {
    /** An ocean model that never pauses must not hold the run up for ever: it waits this many settling times at most. */
    private static final int MOST_SETTLINGS = 12;

    private final Configuration configuration;
    private final Watch watch;
    private final Shutdown shutdown;

    /** The files as they were before the latest cycle read them. */
    private InputFiles seen;

    private boolean attempted;

    /** What it is waiting for. */
    private String reason = "";

    public WatchedCycles(Configuration configuration, Watch watch, Shutdown shutdown) {
        this.shutdown = shutdown;
        seen = InputFiles.of(configuration.producer());
        this.configuration = configuration;
        this.watch = watch;
    }

    /** Returns once a cycle has reached the run's end, and no file has changed meanwhile. */
    public void repeat(Runnable cycle, BooleanSupplier reachedEnd) {
        var unused = until(() -> {
            cycle.run();
            return Optional.of(true).filter(done -> reachedEnd.getAsBoolean() && !hasChanged());
        });
    }

    /** Makes an attempt after each change of the files, and the very first at once, until one gives a result. It waits out unfinished files. */
    public <T> T until(Supplier<Optional<T>> attempt) {
        while (true) {
            if (attempted) {
                var unused = shutdown.call(this::awaitChange);
            }
            attempted = true;
            reason = "for new or changed files.";
            try {
                Optional<T> result = attempt.get();
                if (result.isPresent()) {
                    return result.get();
                }
            } catch (InputException e) {
                if (!e.isRetryable()) {
                    throw e;
                }
                reason = String.valueOf(e.getMessage());
            }
        }
    }

    private boolean hasChanged() {
        return !InputFiles.of(configuration.producer()).equals(seen);
    }

    private boolean awaitChange() {
        watch.until(() -> {
            if (!hasChanged()) {
                throw InputException.retryable(reason);
            }
            return true;
        });
        long settle = watch.settle().toNanos();
        long began = System.nanoTime();
        long[] changedAt = {began};
        return watch.until(() -> {
            InputFiles now = InputFiles.of(configuration.producer());
            if (!now.equals(seen)) {
                seen = now;
                changedAt[0] = System.nanoTime();
            }
            if (System.nanoTime() - changedAt[0] < settle && System.nanoTime() - began < MOST_SETTLINGS * settle) {
                throw InputException.retryable("for the files to settle.");
            }
            return true;
        });
    }
}
