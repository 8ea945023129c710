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
 * A run's checkpoints: for each member, files named by the days that it has stepped. A run is deterministic, so two
 * workers would write the same file under one name, and none removes a file that is ahead of its own. A stale worker
 * therefore cannot overwrite newer state, and no lock is needed.
 */
public final class Checkpoints {
    public static final String DIRECTORY = "checkpoints";

    /** Whether the output holds so much of a member. Only then may a checkpoint be resumed, or an older one removed. */
    public interface Written {
        boolean holds(String member, int records, Map<String, Long> ledgerRows);
    }

    final Path root;
    final RunIdentity identity;
    final Consumer<String> notices;

    /** Null for as often as costs about a fiftieth of the time. */
    final @Nullable Duration interval;

    private final Written written;

    public Checkpoints(
            Path output, RunIdentity identity, Written written, @Nullable Duration interval, Consumer<String> notices) {
        root = output.resolve(DIRECTORY);
        this.identity = identity;
        this.written = written;
        this.interval = interval;
        this.notices = notices;
    }

    /** Refuses checkpoints that this run may not resume, and says whether it continues their run under other settings. */
    public boolean requireResumable() {
        return list(root).stream()
                .flatMap(member -> newestFirst(member).stream().limit(1))
                .map(file -> identity.extendsRunOf(file) || identity.readsOtherwiseThan(file))
                .reduce(false, Boolean::logicalOr);
    }

    /** Removes them all. */
    public void clear() {
        for (Path member : list(root)) {
            list(member).stream().filter(Checkpoints::isOwn).forEach(Checkpoints::delete);
            var unused = member.toFile().delete();
        }
    }

    boolean isCovered(CheckpointFile file) {
        Checkpoint header = file.header();
        return written.holds(header.getMember(), header.getRecords(), header.getLedgerRows());
    }

    static List<CheckpointFile> newestFirst(Path directory) {
        return named(directory).stream()
                .flatMap(path -> CheckpointFile.open(path).stream())
                .toList();
    }

    /** Newest first, whether or not they can be read. */
    static List<Path> named(Path directory) {
        return list(directory).stream()
                .filter(path -> path.toString().endsWith(CheckpointFile.ENDING))
                .sorted(Comparator.reverseOrder())
                .toList();
    }

    static List<Path> list(Path directory) {
        try (Stream<Path> files = Files.list(directory)) {
            return files.sorted().toList();
        } catch (IOException | UncheckedIOException absent) {
            return List.of();
        }
    }

    private static boolean isOwn(Path path) {
        return path.toString().endsWith(CheckpointFile.ENDING)
                || path.toString().endsWith(OutputFiles.PARTIAL);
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

    /** Restores the state in which another run left a member, or else its species. */
    public static Checkpoint startFrom(
            Path output, String member, String species, Function<Checkpoint, CheckpointFile.Restoring> state) {
        Path own = output.resolve(DIRECTORY).resolve(member);
        CheckpointFile file = newestFirst(Files.isDirectory(own) ? own : own.resolveSibling(species)).stream()
                .findFirst()
                .filter(newest -> newest.header().getLast())
                .orElseThrow(() -> new InputException(
                        output + " holds no final state of " + member + "; set start_from to the output"
                                + " directory of a finished run with that member or species."));
        if (!file.restore(state.apply(file.header()))) {
            throw new InputException(file.path() + " is damaged; run that run's command again to restore it.");
        }
        return file.header();
    }
}
