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
import org.jspecify.annotations.Nullable;

/** One member's checkpoints: which to resume, when to write the next, and which to keep. */
public final class MemberCheckpoints {
    private static final long LEAST_INTERVAL = Duration.ofSeconds(30).toNanos();
    private static final int TIME_FOR_EACH_SAVE = 50;
    private static final long BETWEEN_LOOKS = Duration.ofMillis(200).toNanos();

    private final Checkpoints all;
    private final Path directory;
    private @Nullable CheckpointFile latest;
    private @Nullable CheckpointFile resumed;
    private volatile long savedAt = System.nanoTime();
    private long lookedAt = savedAt;
    private long saving;

    public MemberCheckpoints(Checkpoints all, String member) {
        this.all = all;
        directory = all.root.resolve(member);
    }

    public RunIdentity identity() {
        return all.identity;
    }

    /**
     * Restores the newest checkpoint that is intact and whose results are in the output.
     *
     * @param earlierReading the settings that undo this release's corrections to the forcing; empty if it has made none
     */
    public boolean resume(int domain, String earlierReading, Function<Checkpoint, CheckpointFile.Restoring> state) {
        Checkpoints.list(directory).stream()
                .filter(path -> path.toString().endsWith(OutputFiles.PARTIAL))
                .forEach(Checkpoints::delete);
        List<CheckpointFile> passedOver = new ArrayList<>();
        for (Path path : Checkpoints.named(directory)) {
            CheckpointFile file = CheckpointFile.open(path).orElse(null);
            if (file != null && !isResumable(file, domain)) {
                passedOver.add(file);
                continue;
            }
            if (file != null && file.restore(state.apply(file.header()))) {
                all.notices.accept("Resuming " + file.header().getMember() + " after "
                        + file.header().getDaysDone() + " days, at "
                        + file.header().getDate() + ".");
                latest = file;
                resumed = file;
                return true;
            }
            if (Files.exists(path)) {
                all.notices.accept(
                        path + " is damaged, so the run goes on from the checkpoint before it, or from its start.");
                Checkpoints.delete(path);
            }
        }
        // A run that is too short to be extended from a checkpoint starts again, and no checksum then guards its
        // results.
        for (CheckpointFile file : passedOver) {
            if (!earlierReading.isEmpty() && all.isCovered(file) && !all.identity.readsAs(file)) {
                throw Checkpoints.refusal(file, "may have had other input" + misread(earlierReading));
            }
        }
        if (!passedOver.isEmpty()) {
            all.notices.accept("No checkpoint in " + directory
                    + " can be resumed, so that member starts again, with the forcing as it is now read.");
        }
        return false;
    }

    private boolean isResumable(CheckpointFile file, int domain) {
        boolean extended = all.identity.extendsRunOf(file);
        if (file.header().getDomain() != domain) {
            throw Checkpoints.refusal(file, "had other input: its sea cells differ, so the bathymetry has changed");
        }
        return (!extended || file.header().getExtendable()) && all.isCovered(file);
    }

    private static String misread(String earlierReading) {
        return earlierReading.isEmpty()
                ? ""
                : " (if the files are the same, an earlier Copeflow misread them, and " + earlierReading
                        + " keeps that reading)";
    }

    /** For forcing that is not what the resumed checkpoint was stepped with. */
    public InputException changedInput(String change, String earlierReading) {
        String what = change + misread(earlierReading);
        return resumed == null
                ? new InputException(
                        "the forcing has changed while the run was going: " + what + ". Run again with a new --run-id.")
                : Checkpoints.refusal(resumed, "had other input: " + what);
    }

    /** The next is put off until the last one's results have been written, so that one is always usable. */
    public boolean isDue() {
        long now = System.nanoTime();
        long interval =
                all.interval == null ? Math.max(LEAST_INTERVAL, TIME_FOR_EACH_SAVE * saving) : all.interval.toNanos();
        if (now - savedAt < interval || now - lookedAt < BETWEEN_LOOKS) {
            return false;
        }
        lookedAt = now;
        return isCovered();
    }

    public boolean isCovered() {
        return latest == null || all.isCovered(latest);
    }

    public double ageSeconds() {
        return (System.nanoTime() - savedAt) / 1e9;
    }

    public void save(Checkpoint header, CheckpointFile.Saving state) {
        if (latest != null
                && latest.header().getDaysDone() == header.getDaysDone()
                && latest.header().getEnd().equals(header.getEnd())) {
            return;
        }
        long started = System.nanoTime();
        latest = CheckpointFile.write(directory, header, state);
        prune(header);
        savedAt = System.nanoTime();
        saving = savedAt - started;
    }

    /** Keeps the one before the new one, and any further back until one is usable. */
    private void prune(Checkpoint newest) {
        boolean safe = false;
        for (CheckpointFile file : Checkpoints.newestFirst(directory)) {
            if (file.header().getDaysDone() < newest.getDaysDone()) {
                if (safe || !file.header().getExtendable()) {
                    Checkpoints.delete(file.path());
                } else {
                    safe = all.isCovered(file);
                }
            }
        }
    }
}
