package org.copeflow.producer.settings;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;

/** A path or glob, relative to a directory whose own name is never taken for a glob. */
public record FilePattern(Path base, String pattern) {

    /** The files that match, sorted by name; there is at least one. */
    public List<Path> files() {
        Path whole = base.resolve(pattern);
        if (Files.isRegularFile(whole)) {
            return List.of(whole.normalize());
        }
        Path typed = Path.of(pattern);
        List<Path> found = List.of(typed.isAbsolute() ? requireNonNull(typed.getRoot()) : base);
        for (Path part : typed) {
            found = found.stream()
                    .flatMap(directory -> matches(directory, part.toString()))
                    .toList();
        }
        List<Path> files = found.stream()
                .filter(Files::isRegularFile)
                .map(Path::normalize)
                .sorted()
                .toList();
        if (files.isEmpty()) {
            throw new InputException(
                    Files.isDirectory(whole)
                            ? whole.normalize() + " is a directory; name its files, for example with /*.nc at the end."
                            : isGlob(pattern)
                                    ? "no file matches " + whole.normalize() + "; check the pattern."
                                    : whole.normalize() + " does not exist; check the path.");
        }
        return files;
    }

    private static boolean isGlob(String text) {
        return text.chars().anyMatch(c -> "*?[{".indexOf(c) >= 0);
    }

    private Stream<Path> matches(Path directory, String name) {
        if (!isGlob(name) || Files.exists(directory.resolve(name)) || !Files.isDirectory(directory)) {
            return Stream.of(directory.resolve(name));
        }
        List<Path> matches = new ArrayList<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory, name)) {
            entries.forEach(matches::add);
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException(
                    "cannot list " + base.resolve(pattern) + "; check the pattern and permissions.", e);
        }
        return matches.stream().filter(path -> !path.getFileName().toString().startsWith("."));
    }
}
