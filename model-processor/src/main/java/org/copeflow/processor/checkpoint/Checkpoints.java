package org.copeflow.processor.checkpoint;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.files.OutputFiles;
import org.copeflow.schemas.wire.Checkpoint;
import org.jspecify.annotations.Nullable;

/**
 * A run's checkpoint directory: a subdirectory per member, with files named by the number of days stepped. No lock is
 * needed. Runs are deterministic, so two workers write the same bytes under one name, and none deletes a checkpoint
 * later than its own, so a stale worker cannot destroy newer state.
 */
public final class Checkpoints {
    private static final String DIRECTORY = "checkpoints";

    /** Whether the sink has written this much of a member. Only then may a checkpoint be resumed or prune others. */
    public interface SinkProgress {
        boolean hasWritten(String member, int records, Map<String, Long> ledgerRows);
    }

    final Path root;
    final RunIdentity identity;
    final Consumer<String> notices;

    /** The time between checkpoints; null to adapt it so that saving takes about 2% of the run time. */
    final @Nullable Duration interval;

    private final SinkProgress sink;

    public Checkpoints(
            Path out, RunIdentity identity, SinkProgress sink, @Nullable Duration interval, Consumer<String> notices) {
        root = out.resolve(DIRECTORY);
        this.identity = identity;
        this.sink = sink;
        this.interval = interval;
        this.notices = notices;
    }

    /** Refuses incompatible checkpoints. Returns true if this run has a later end or other reader options. */
    public boolean requireResumable() {
        return list(root, "").stream()
                .flatMap(member -> newestFirst(member).stream().limit(1))
                .map(file -> identity.extendsRunOf(file) || identity.hasOtherReaderOptions(file))
                .reduce(false, Boolean::logicalOr);
    }

    /** Deletes every checkpoint and temporary file. */
    public void clear() {
        for (Path member : list(root, "")) {
            list(member, CheckpointFile.SUFFIX).forEach(Checkpoints::delete);
            list(member, OutputFiles.PARTIAL).forEach(Checkpoints::delete);
            var unused = member.toFile().delete();
        }
    }

    boolean hasSinkReached(CheckpointFile file) {
        Checkpoint header = file.header();
        return sink.hasWritten(header.getMember(), header.getRecords(), header.getLedgerRows());
    }

    static List<CheckpointFile> newestFirst(Path directory) {
        return checkpointPaths(directory).stream()
                .flatMap(path -> CheckpointFile.open(path).stream())
                .toList();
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
        Path checkpoints =
                requireNonNull(requireNonNull(file.path().getParent()).getParent());
        return new InputException(
                "the run that already exists in " + Objects.requireNonNullElse(checkpoints.getParent(), ".") + " " + why
                        + ". Undo that to resume it; or choose another --out; or start again with run --overwrite, or by removing "
                        + checkpoints + ".");
    }

    /** Restores another run's final state of this member or, failing that, of the one named after its species. */
    public static void startFrom(
            Path output, String member, String species, Function<Checkpoint, CheckpointFile.StateReader> state) {
        Path ofMember = output.resolve(DIRECTORY).resolve(member);
        Path directory = Files.isDirectory(ofMember) ? ofMember : ofMember.resolveSibling(species);
        CheckpointFile file = newestFirst(directory).stream()
                .findFirst()
                .filter(newest -> newest.header().getLast())
                .orElseThrow(() -> new InputException(
                        output + " holds no final state of " + member + "; set start_from to the output"
                                + " directory of a finished run with that member or species."));
        if (!file.restore(state.apply(file.header()))) {
            throw new InputException(file.path() + " is damaged; run that run's command again to restore it.");
        }
    }
}
