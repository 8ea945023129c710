package org.copeflow.analysis.results;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.copeflow.files.OutputFiles;

/** Files that each hold something of a run's records. Each is named NAME.RECORDS, by how many of the first ones still stand. */
final class CacheDirectory {
    record Entry(Path path, String name, int records) {}

    private static final Pattern ENTRY = Pattern.compile("([^.].*)\\.(\\d{1,9})");

    interface Operation<T> {
        T run() throws IOException;
    }

    private final Path output;
    private final Path directory;

    CacheDirectory(Path output) {
        this.output = output.toAbsolutePath().normalize();
        directory = output.resolve(".settled-records");
    }

    /** Runs an operation on the entries, and words its failure. */
    <T> T attempt(Operation<T> operation) {
        try {
            return operation.run();
        } catch (IOException e) {
            throw OutputFiles.failure(directory, e);
        }
    }

    /** The name of some kind of entry for one of the run's files. */
    String name(String kind, Path file) {
        return kind
                + output.relativize(file.toAbsolutePath().normalize())
                        .toString()
                        .replace(File.separatorChar, '+');
    }

    private List<String> fileNames() throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.map(file -> String.valueOf(file.getFileName())).toList();
        } catch (NoSuchFileException none) {
            return List.of();
        }
    }

    private Optional<Entry> entry(String fileName) {
        return Optional.of(ENTRY.matcher(fileName))
                .filter(Matcher::matches)
                .map(name -> new Entry(directory.resolve(fileName), name.group(1), Integer.parseInt(name.group(2))));
    }

    Optional<Entry> find(String name) throws IOException {
        return fileNames().stream()
                .map(this::entry)
                .flatMap(Optional::stream)
                .filter(entry -> entry.name.equals(name))
                .findFirst();
    }

    /** Deletes any entry of a name, and returns the path for the one that replaces it. */
    Path vacate(String name, int records) throws IOException {
        Optional<Entry> old = find(name);
        if (old.isPresent()) {
            Files.delete(old.get().path);
        }
        return Files.createDirectories(directory).resolve(name + "." + records);
    }

    /** A path for work in progress, which is no entry. */
    Path scratch() {
        return directory.resolve(".scratch");
    }

    /** Renames the entries of more records to so many, for good even if the power is cut. Deletes what a killed process left. */
    void keepUpTo(int records) throws IOException {
        boolean changed = false;
        for (String fileName : fileNames()) {
            Entry outdated =
                    entry(fileName).filter(entry -> entry.records > records).orElse(null);
            if (outdated != null && records > 0) {
                Files.move(
                        outdated.path,
                        directory.resolve(outdated.name + "." + records),
                        StandardCopyOption.REPLACE_EXISTING);
            } else if (outdated != null || fileName.startsWith(".")) {
                Files.delete(directory.resolve(fileName));
            }
            changed |= outdated != null;
        }
        if (changed) {
            OutputFiles.syncDirectoryOf(scratch());
        }
    }
}
