package org.copeflow.producer.settings;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.netcdf.Tiles;

/**
 * A path, directory or glob, relative to a base directory whose name is never interpreted as a glob. The pattern stays
 * text, because Windows allows no wildcard in a {@link Path}.
 */
public record FilePattern(Path base, String pattern) {
    private static final CharMatcher WILDCARDS = CharMatcher.anyOf("*?[{");

    public static FilePattern of(Path file) {
        return new FilePattern(file.getFileSystem().getPath(""), file.toString());
    }

    /** The files that match any pattern. Of a grid that is written as per-processor tiles, only the first is listed. */
    public static List<Path> files(List<FilePattern> patterns) {
        return Tiles.withoutLaterTiles(patterns.stream()
                .flatMap(pattern -> pattern.files().stream())
                .distinct()
                .toList());
    }

    /** The NetCDF files directly in a directory, recognised by their extensions. */
    public static List<Path> netcdfFilesIn(Path directory) {
        return new FilePattern(directory, "")
                .matches(directory, "*.{nc,nc4,cdf,NC}")
                .filter(Files::isRegularFile)
                .map(Path::normalize)
                .sorted()
                .toList();
    }

    public boolean isDirectory() {
        return asPath().filter(Files::isDirectory).isPresent();
    }

    /** The pattern taken literally; empty if the file system allows no such name. */
    public Optional<Path> asPath() {
        return resolve(base, pattern);
    }

    private static Optional<Path> resolve(Path directory, String name) {
        try {
            return Optional.of(directory.resolve(name));
        } catch (InvalidPathException e) {
            return Optional.empty();
        }
    }

    /** The base and the pattern together, for a message. */
    public String text() {
        int fixed = fixedLength();
        return asPath().map(path -> path.normalize().toString())
                .or(() -> resolve(base, pattern.substring(0, fixed))
                        .map(start -> joined(start.normalize(), pattern.substring(fixed))))
                .orElse(pattern);
    }

    private static String joined(Path directory, String rest) {
        String text = directory.toString();
        String separator = directory.getFileSystem().getSeparator();
        return text.isEmpty() || text.endsWith(separator) ? text + rest : text + separator + rest;
    }

    /** The files that match, sorted by name; there is at least one. */
    public List<Path> files() {
        Path whole = asPath().orElse(null);
        if (whole != null && Files.isRegularFile(whole)) {
            return List.of(whole.normalize());
        }
        if (whole != null && Files.isDirectory(whole)) {
            return inDirectory(whole);
        }
        List<Path> files = paths().stream()
                .filter(Files::isRegularFile)
                .map(Path::normalize)
                .sorted()
                .toList();
        if (files.isEmpty()) {
            throw InputException.retryable(
                    isGlob(pattern)
                            ? "no file matches " + text() + "; check the pattern."
                            : text() + " does not exist; check the path.");
        }
        return files;
    }

    /** Lists a directory with its YYYY and YYYY/MM subdirectories, into which archives are often sorted. */
    private static List<Path> inDirectory(Path directory) {
        List<Path> files = Stream.of("", "[0-9][0-9][0-9][0-9]", "[0-9][0-9][0-9][0-9]/[0-9][0-9]")
                .flatMap(below -> new FilePattern(directory, below).paths().stream())
                .filter(Files::isDirectory)
                .flatMap(each -> netcdfFilesIn(each).stream())
                .sorted()
                .toList();
        if (files.isEmpty()) {
            if (Stream.of(".zgroup", ".zarray", "zarr.json", "*.zarr")
                    .flatMap(name -> new FilePattern(directory, "").matches(directory, name))
                    .anyMatch(Files::exists)) {
                throw new InputException(directory.normalize() + " holds Zarr, which is not read; convert it in Python,"
                        + " with xarray.open_zarr(PATH).to_netcdf(\"converted.nc\").");
            }
            throw InputException.retryable(directory.normalize()
                    + " is a directory with no .nc file in it; check the path, or name the files with a pattern.");
        }
        return files;
    }

    private List<Path> paths() {
        int fixed = fixedLength();
        List<Path> found = resolve(base, pattern.substring(0, fixed)).stream().toList();
        for (String part :
                Splitter.on('/').omitEmptyStrings().split(withSlashes().substring(fixed))) {
            found = found.stream()
                    .flatMap(directory -> matches(directory, part))
                    .toList();
        }
        return found;
    }

    private String withSlashes() {
        return pattern.replace(base.getFileSystem().getSeparator(), "/");
    }

    /** The length of the leading directories that hold no wildcard, with any drive or root. */
    private int fixedLength() {
        int wildcard = WILDCARDS.indexIn(pattern);
        return withSlashes().lastIndexOf('/', wildcard < 0 ? pattern.length() : wildcard) + 1;
    }

    private static boolean isGlob(String text) {
        return WILDCARDS.matchesAnyOf(text);
    }

    private Stream<Path> matches(Path directory, String name) {
        Optional<Path> literal = resolve(directory, name);
        if (!isGlob(name) || literal.filter(Files::exists).isPresent() || !Files.isDirectory(directory)) {
            return literal.stream();
        }
        List<Path> matches = new ArrayList<>();
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory, name)) {
            entries.forEach(matches::add);
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException("cannot list " + text() + "; check the pattern and permissions.", e);
        }
        return matches.stream().filter(path -> !path.getFileName().toString().startsWith("."));
    }
}
