package org.copeflow.processor.checkpoint;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.files.OutputFiles;
import org.copeflow.schemas.wire.Checkpoint;
import org.copeflow.schemas.wire.ResultResume;
import org.jspecify.annotations.Nullable;

/**
 * A run's checkpoint directory: a subdirectory per member, with files named by the number of days stepped. No lock is
 * needed. Runs are deterministic, so two workers write the same bytes under one name, and none deletes a checkpoint
 * later than its own, so a stale worker cannot destroy newer state.
 */
public final class Checkpoints {
    public static final String DIRECTORY = "checkpoints";

    /** How much of each member's output the sink has put on disk. */
    public interface SinkProgress {
        /** Only then may a checkpoint be resumed, or prune others. */
        boolean hasWritten(ResultResume amount);

        /** Disowns any more than this, since the member is about to step on from there, perhaps with other input. */
        void rewind(ResultResume amount);
    }

    final Path root;
    final RunIdentity identity;
    final Consumer<String> notices;

    /** The time between checkpoints; null to adapt it so that saving takes about 2% of the run time. */
    final @Nullable Duration interval;

    final SinkProgress sink;

    public Checkpoints(
            Path out, RunIdentity identity, SinkProgress sink, @Nullable Duration interval, Consumer<String> notices) {
        root = out.resolve(DIRECTORY);
        this.identity = identity;
        this.sink = sink;
        this.interval = interval;
        this.notices = notices;
    }

    public Consumer<String> notices() {
        return notices;
    }

    /** The run's directory. */
    public Path output() {
        return root.resolveSibling("");
    }

    /** Refuses incompatible checkpoints. Returns true if this run has a later end or other reader options. */
    public boolean requireResumable() {
        return list(root, "").stream()
                .flatMap(member -> newestFirst(member).findFirst().stream())
                .map(file -> identity.extendsRunOf(file) || identity.hasOtherReaderOptions(file))
                .reduce(false, Boolean::logicalOr);
    }

    public boolean isEmpty() {
        return list(root, "").stream()
                .allMatch(member -> checkpointPaths(member).isEmpty());
    }

    /** Deletes every checkpoint and temporary file. */
    public void clear() {
        for (Path member : list(root, "")) {
            list(member, CheckpointFile.SUFFIX).forEach(Checkpoints::delete);
            list(member, OutputFiles.PARTIAL).forEach(Checkpoints::delete);
            var unused = member.toFile().delete();
        }
    }

    /** A member's checkpoints with readable headers, newest first. Each is opened only when the stream reaches it. */
    public Stream<CheckpointFile> of(String member) {
        return newestFirst(root.resolve(member));
    }

    /** Those of them that this run passes through. */
    public Stream<CheckpointFile> ofRun(String member, int domainChecksum) {
        return of(member).filter(file -> belongsToRun(file, domainChecksum));
    }

    /** The days stepped at the oldest checkpoint that a member could go back to; 0 if there is none. */
    public long oldestUsable(String member, int domainChecksum) {
        return ofRun(member, domainChecksum)
                .min(Comparator.comparing(CheckpointFile::path))
                .filter(this::hasSinkReached)
                .map(file -> file.header().getDaysDone())
                .orElse(0L);
    }

    /** Deletes a checkpoint that was stepped on superseded input. No worker may be running. */
    public void discard(CheckpointFile file) {
        delete(file.path());
        OutputFiles.syncDirectoryOf(file.path());
    }

    /** Whether this run would pass through a checkpoint if its input is unchanged. Refuses one of another run. */
    public boolean belongsToRun(CheckpointFile file, int domainChecksum) {
        boolean extended = identity.extendsRunOf(file);
        if (file.header().getDomain() != domainChecksum) {
            throw refusal(file, "had other input: its sea cells differ, so the bathymetry has changed");
        }
        return !file.hasCutInterval() && (!extended || file.header().getExtendable());
    }

    /** Whether a checkpoint's run read the files by the same rules and settings. */
    public boolean hasSameReaders(CheckpointFile file) {
        return identity.hasSameReaders(file);
    }

    /** The error for forcing that differs from what a checkpoint was stepped with. */
    public static InputException changedInput(CheckpointFile file, String change) {
        return refusal(
                file, "had other input: " + change, "Add --revise to step again from there; or undo that to resume it");
    }

    public boolean hasSinkReached(CheckpointFile file) {
        Checkpoint header = file.header();
        return sink.hasWritten(new ResultResume(header.getMember(), header.getRecords(), header.getLedgerRows()));
    }

    static Stream<CheckpointFile> newestFirst(Path directory) {
        return checkpointPaths(directory).stream().flatMap(path -> CheckpointFile.open(path).stream());
    }

    /** The checkpoint paths in a directory, newest first, including unreadable ones. */
    static List<Path> checkpointPaths(Path directory) {
        return list(directory, CheckpointFile.SUFFIX).stream()
                .sorted(Comparator.reverseOrder())
                .toList();
    }

    static List<Path> list(Path directory, String suffix) {
        try (Stream<Path> files = Files.list(directory)) {
            return files.filter(path -> path.toString().endsWith(suffix))
                    .sorted()
                    .toList();
        } catch (IOException | UncheckedIOException absent) {
            return List.of();
        }
    }

    static void delete(Path path) {
        try {
            Files.deleteIfExists(path);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot remove " + path + "; check its permissions.", e);
        }
    }

    static InputException refusal(CheckpointFile file, String why) {
        return refusal(file, why, "Undo that to resume it");
    }

    private static InputException refusal(CheckpointFile file, String why, String remedy) {

        Path checkpoints =
                requireNonNull(requireNonNull(file.path().getParent()).getParent());
        return new InputException("the run that already exists in "
                + Objects.requireNonNullElse(checkpoints.getParent(), ".") + " " + why
                + ". " + remedy + "; or choose another --out; or start again with run --overwrite, or by removing "
                + checkpoints + ".");
    }
}
