package org.copeflow.processor.checkpoint;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.copeflow.errors.InputException;
import org.copeflow.files.OutputFiles;
import org.copeflow.schemas.wire.Checkpoint;
import org.copeflow.schemas.wire.ResultResume;
import org.jspecify.annotations.Nullable;

/** One member's checkpoints: which to resume, when to write the next, and which to keep. */
public final class MemberCheckpoints {
    private static final long MIN_INTERVAL = Duration.ofSeconds(30).toNanos();
    private static final int INTERVAL_PER_SAVE_TIME = 50;
    private static final long SINK_POLL_INTERVAL = Duration.ofMillis(200).toNanos();

    private final Checkpoints store;
    private final Path directory;
    private @Nullable CheckpointFile latest;
    private @Nullable CheckpointFile resumed;
    private volatile long savedAt = System.nanoTime();
    private long sinkPolledAt = savedAt;
    private long saveNanos;

    public MemberCheckpoints(Checkpoints store, String member) {
        this.store = store;
        directory = store.root.resolve(member);
    }

    public RunIdentity identity() {
        return store.identity;
    }

    /**
     * Restores the newest intact checkpoint whose results the sink has written; false if there is none.
     *
     * @param legacyReaderSettings the settings that undo this release's corrections to the forcing; may be empty
     */
    public boolean resume(
            int domainDigest, String legacyReaderSettings, Function<Checkpoint, CheckpointFile.StateReader> state) {
        Checkpoints.list(directory, OutputFiles.PARTIAL).forEach(Checkpoints::delete);
        List<CheckpointFile> skipped = new ArrayList<>();
        for (Path path : Checkpoints.checkpointPaths(directory)) {
            CheckpointFile file = CheckpointFile.open(path).orElse(null);
            if (file != null && !(store.belongsToRun(file, domainDigest) && store.hasSinkReached(file))) {
                skipped.add(file);
                continue;
            }
            if (file != null && file.restore(state.apply(file.header()))) {
                Checkpoint header = file.header();
                store.notices.accept("Resuming " + header.getMember() + " after " + header.getDaysDone() + " days, at "
                        + header.getDate() + ".");
                latest = file;
                resumed = file;
                return true;
            }
            if (Files.exists(path)) {
                store.notices.accept(
                        path + " is damaged, so the run goes on from the checkpoint before it, or from its start.");
                Checkpoints.delete(path);
            }
        }
        // A run with no resumable checkpoint starts again, and then no checksum protects its existing results.
        for (CheckpointFile file : skipped) {
            if (!legacyReaderSettings.isEmpty() && store.hasSinkReached(file) && !store.identity.hasSameReaders(file)) {
                throw Checkpoints.refusal(file, "may have had other input" + legacyReaderHint(legacyReaderSettings));
            }
        }
        if (!skipped.isEmpty()) {
            store.notices.accept("No checkpoint in " + directory
                    + " can be resumed, so that member starts again, with the forcing as it is now read.");
        }
        return false;
    }

    private static String legacyReaderHint(String legacyReaderSettings) {
        return legacyReaderSettings.isEmpty()
                ? ""
                : " (if the files are the same, an earlier Copeflow misread them, and " + legacyReaderSettings
                        + " keeps that reading)";
    }

    /** The error for forcing that differs from what this member has already been stepped with. */
    public InputException changedInput(String change, String legacyReaderSettings) {
        String what = change + legacyReaderHint(legacyReaderSettings);
        return resumed == null
                ? new InputException(
                        "the forcing has changed while the run was going: " + what + ". Run again with a new --run-id.")
                : Checkpoints.changedInput(resumed, what);
    }

    /** Tells the sink's directory that the member steps on from this much output. */
    public void rewindOutput(ResultResume amount) {
        store.sink.rewind(amount);
    }

    /** Whether to save now. It waits until the sink has caught up with the last checkpoint, so one is always usable. */
    public boolean isDue() {
        long now = System.nanoTime();
        long interval = store.interval == null
                ? Math.max(MIN_INTERVAL, INTERVAL_PER_SAVE_TIME * saveNanos)
                : store.interval.toNanos();
        if (now - savedAt < interval || now - sinkPolledAt < SINK_POLL_INTERVAL) {
            return false;
        }
        sinkPolledAt = now;
        return hasSinkCaughtUp();
    }

    public boolean hasSinkCaughtUp() {
        return latest == null || store.hasSinkReached(latest);
    }

    public double ageSeconds() {
        return (System.nanoTime() - savedAt) / 1e9;
    }

    public void save(Checkpoint header, CheckpointFile.StateWriter state) {
        if (latest != null
                && latest.header().getDaysDone() == header.getDaysDone()
                && latest.header().getEnd().equals(header.getEnd())
                && latest.header().getFrames().isEmpty()) {
            return;
        }
        long started = System.nanoTime();
        latest = CheckpointFile.write(directory, header, state);
        prune(header);
        savedAt = System.nanoTime();
        saveNanos = savedAt - started;
    }

    /**
     * Deletes the checkpoints from before the window. It keeps them back to the first that the sink has reached, and the
     * extendable ones back to the first such.
     */
    private void prune(Checkpoint newest) {
        boolean resumable = false;
        boolean extendable = false;
        for (Path path : Checkpoints.checkpointPaths(directory)) {
            long age = newest.getDaysDone() - CheckpointFile.daysDone(path).orElse(newest.getDaysDone());
            if (age <= 0) {
                continue;
            }
            // A forecast prunes after every day, so it does not open the rest of its window each time.
            CheckpointFile file = extendable ? null : CheckpointFile.open(path).orElse(null);
            if (file != null
                    && !file.hasCutInterval()
                    && (!resumable || file.header().getExtendable())) {
                if (store.hasSinkReached(file)) {
                    resumable = true;
                    extendable = file.header().getExtendable();
                }
            } else if (age > newest.getWindowDays()) {
                Checkpoints.delete(path);
            }
        }
    }
}
