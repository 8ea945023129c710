package org.copeflow.pipeline.resume;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import org.copeflow.errors.InputException;
import org.copeflow.files.OutputFiles;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * Keeps the separate stages of a watched forecast in the same cycle. Each cycle has topics of its own, named RUN and then
 * RUN-1, RUN-2 and so on. Two files in the run's directory hold a number each: the producer's says which cycle is the last, and
 * the sink's which one is under way.
 */
public final class ClusterCycles {
    private static final Duration POLL = Duration.ofMillis(200);

    private final String runId;
    private final Path lastFile;
    private final Path currentFile;
    private int current;

    public ClusterCycles(Path directory, String runId) {
        this.runId = runId;
        lastFile = directory.resolve(".last-cycle");
        currentFile = directory.resolve(".cycle");
        current = read(currentFile);
    }

    /** What this process's cycle names its topics by. */
    public String runId() {
        return current == 0 ? runId : runId + "-" + current;
    }

    /** The producer says this before it streams a cycle, so the others know it by that cycle's end. */
    public void announce(boolean moreWillFollow) {
        if (moreWillFollow != hasNext()) {
            write(lastFile, moreWillFollow ? Integer.MAX_VALUE : current);
        }
    }

    public boolean hasNext() {
        return current < read(lastFile);
    }

    /** The sink says this once the cycle's output is complete. Only then may the producer revise it. */
    public void complete() {
        if (hasNext()) {
            write(currentFile, current + 1);
        }
    }

    /** Whether the sink has completed this process's cycle, and gone on to another. */
    public boolean isOver() {
        return read(currentFile) > current;
    }

    /** Completes when that is so, and calls {@code waiting} until then. */
    public Mono<Void> whenOver(Runnable waiting) {
        return Flux.interval(POLL)
                .onBackpressureDrop()
                .publishOn(Schedulers.boundedElastic(), 1)
                .doOnNext(tick -> waiting.run())
                .takeUntil(tick -> isOver())
                .then();
    }

    /** Moves this process on to the next cycle; false if there is none. */
    public boolean advance() {
        if (!hasNext()) {
            return false;
        }
        current = Math.max(current + 1, read(currentFile));
        return true;
    }

    /** 0 if the file is absent, or of another run id. */
    private int read(Path file) {
        try {
            String[] words = Files.readString(file).strip().split(" ", 2);
            return words[0].equals(runId) ? Integer.parseInt(words[1]) : 0;
        } catch (NoSuchFileException absent) {
            return 0;
        } catch (IOException | NumberFormatException | IndexOutOfBoundsException e) {
            throw new InputException(file + " cannot be read; remove it, and give all the stages a new --run-id.", e);
        }
    }

    private void write(Path file, int cycle) {
        try {
            Files.createDirectories(file.resolveSibling(""));
            OutputFiles.replace(file, partial -> Files.writeString(partial, runId + " " + cycle + "\n"));
        } catch (IOException e) {
            throw OutputFiles.failure(file, e);
        }
    }
}
