package org.copeflow.sink;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.copeflow.analysis.experiments.EnsembleFiles;
import org.copeflow.analysis.regions.OriginFiles;
import org.copeflow.analysis.regions.RegionFiles;
import org.copeflow.analysis.report.Report;
import org.copeflow.analysis.skill.SkillFiles;
import org.copeflow.errors.InputException;
import org.copeflow.files.OutputFiles;
import org.copeflow.sink.files.ResultFile;
import org.copeflow.sink.files.Revisions;

/** A run's output directory, locked so that no other run can write to it. */
public final class OutputDirectory implements AutoCloseable {
    /** The files that describe all members together. */
    private static final List<String> SUMMARIES = Stream.of(
                    SkillFiles.NAMES,
                    List.of(Report.NAME, MemberTable.NAME),
                    RegionFiles.NAMES,
                    List.of(OriginFiles.MATRIX, EnsembleFiles.SERIES))
            .flatMap(List::stream)
            .toList();

    /** The prefix of an empty marker file, which exists until the run has written its last file. */
    private static final String UNFINISHED = ".unfinished-";

    private final Path path;
    private final FileChannel lock;

    private OutputDirectory(Path path, FileChannel lock) {
        this.path = path;
        this.lock = lock;
    }

    /**
     * Locks a directory, and refuses it if it has finished output, unless that belongs to an interrupted run with the
     * same fingerprint.
     *
     * @param mayReplace whether the run overwrites or extends existing output; asked once the lock is held
     */
    public static OutputDirectory claim(
            Path path, List<String> members, String fingerprint, BooleanSupplier mayReplace) {
        OutputDirectory directory = openLocked(path);
        try {
            directory.protectFinishedOutput(members, mayReplace.getAsBoolean() || directory.isUnfinished(fingerprint));
            return directory;
        } catch (RuntimeException e) {
            directory.close();
            throw e;
        }
    }

    /** Creates and locks a directory, without checking what is in it. */
    public static OutputDirectory openLocked(Path path) {
        OutputDirectory directory;
        try {
            Files.createDirectories(path);
            directory = new OutputDirectory(
                    path, FileChannel.open(path.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE));
        } catch (IOException e) {
            throw new InputException("cannot write to the directory " + path + "; choose another with --out.", e);
        }
        try {
            directory.takeLock();
            return directory;
        } catch (RuntimeException e) {
            directory.close();
            throw e;
        }
    }

    private void takeLock() {
        String busy = "another run is writing to " + path + "; wait for it, or choose another --out.";
        try {
            if (lock.tryLock() == null) {
                throw new InputException(busy);
            }
        } catch (OverlappingFileLockException e) {
            throw new InputException(busy, e);
        } catch (IOException e) {
            throw new InputException("the file system of " + path + " cannot lock files; choose another --out.", e);
        }
    }

    private void protectFinishedOutput(List<String> members, boolean overwrite) {
        Stream.concat(
                        members.stream().map(this::result).filter(file -> !ResultFile.isUnfinished(file)),
                        SUMMARIES.stream().map(path::resolve))
                .filter(file -> !overwrite && Files.exists(file))
                .findFirst()
                .ifPresent(file -> {
                    throw new InputException(file + " already exists; choose another --out, or add --overwrite.");
                });
    }

    private boolean isUnfinished(String fingerprint) {
        return Files.exists(path.resolve(UNFINISHED + fingerprint));
    }

    /** Whether any run has begun to write to a directory, or to revise it, and has not finished. */
    public static boolean holdsUnfinishedRun(Path path) {
        try (DirectoryStream<Path> markers = Files.newDirectoryStream(path, UNFINISHED + "*")) {
            return markers.iterator().hasNext();
        } catch (IOException absent) {
            return false;
        }
    }

    public static void markUnfinished(Path path, String fingerprint) {
        Path marker = path.resolve(UNFINISHED + fingerprint);
        try {
            Files.createDirectories(path);
            Files.write(marker, new byte[0]);
        } catch (IOException e) {
            throw OutputFiles.failure(marker, e);
        }
        OutputFiles.syncDirectoryOf(marker);
    }

    /** Removes the mark of an unfinished run, and the temporary files of processes that were killed. */
    void finish() {
        try (DirectoryStream<Path> markers = Files.newDirectoryStream(
                path, "{" + UNFINISHED + "*,.????????-????-????-????-????????????" + OutputFiles.PARTIAL + "}")) {
            for (Path marker : markers) {
                Files.deleteIfExists(marker);
            }
        } catch (IOException e) {
            throw OutputFiles.failure(path, e);
        }
    }

    /** Marks the run as unfinished, and deletes the old scores, summaries and report, which would no longer match the results. */
    public void begin(String fingerprint) {
        markUnfinished(path, fingerprint);
        // A forecast's report and ensemble maps are on show, so they stay until the next replace them.
        boolean forecast = isForecast();
        for (Path file : Stream.of(
                        SUMMARIES.stream()
                                .filter(name -> !(forecast && name.equals(Report.NAME)))
                                .map(path::resolve),
                        products(path, "*" + OriginFiles.ARRIVAL_SUFFIX),
                        forecast ? Stream.<Path>empty() : products(path.resolve(EnsembleFiles.DIRECTORY), "*.nc"))
                .flatMap(files -> files)
                .toList()) {
            try {
                Files.deleteIfExists(file);
            } catch (IOException e) {
                throw new UncheckedIOException("cannot replace " + file + "; check its permissions.", e);
            }
        }
    }

    /** Whether its run has been under --revise. */
    boolean isForecast() {
        return Revisions.read(path).isPresent();
    }

    /** The files of a pattern that Copeflow derived from results. Anyone else's are left alone. */
    private static Stream<Path> products(Path directory, String glob) {
        List<Path> found = new ArrayList<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(directory, glob)) {
            files.forEach(found::add);
        } catch (IOException absent) {
            return Stream.empty();
        }
        return found.stream().filter(ResultFile::isProduct);
    }

    public Path path() {
        return path;
    }

    Path result(String member) {
        return path.resolve(member + ".nc");
    }

    @Override
    public void close() {
        try {
            lock.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
