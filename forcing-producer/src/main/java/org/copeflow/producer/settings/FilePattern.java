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
import org.copeflow.netcdf.Tiles;

/** A path, directory or glob, relative to a base directory whose name is never interpreted as a glob. */
public record FilePattern(Path base, String pattern) {

    public static FilePattern of(Path file) {
        return new FilePattern(Path.of(""), file.toString());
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
        return Files.isDirectory(base.resolve(pattern));
    }

    /** The files that match, sorted by name; there is at least one. */
    public List<Path> files() {
        Path whole = base.resolve(pattern);
        if (Files.isRegularFile(whole)) {
            return List.of(whole.normalize());
        }
        if (isDirectory()) {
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
                            ? "no file matches " + whole.normalize() + "; check the pattern."
                            : whole.normalize() + " does not exist; check the path.");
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
        Path typed = Path.of(pattern);
        List<Path> found = List.of(typed.isAbsolute() ? requireNonNull(typed.getRoot()) : base);
        for (Path part : typed) {
            found = found.stream()
                    .flatMap(directory -> matches(directory, part.toString()))
                    .toList();
        }
        return found;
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
