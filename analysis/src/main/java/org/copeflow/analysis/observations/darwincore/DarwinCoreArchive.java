package org.copeflow.analysis.observations.darwincore;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.ProviderNotFoundException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.tables.Table;
import org.jspecify.annotations.Nullable;

/**
 * The tables of a Darwin Core archive, zipped or unpacked: those that its meta.xml declares or, without one, those
 * whose names differ only in the words "occurrence", "event" and "measurementorfact".
 *
 * @param occurrences the occurrences, or a table that is not Darwin Core, in which case the others are null
 */
public record DarwinCoreArchive(
        Table occurrences, @Nullable Table events, @Nullable Table facts) {
    private static final String OCCURRENCES = "occurr?ences?";
    private static final String EVENTS = "events?";
    private static final String FACTS = "e?mof|(extended)?_?measurements?_?or_?facts?";

    public static boolean isZip(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(".zip") && Files.isRegularFile(file);
    }

    /** Reads a zip, a directory, or the archive that a table of occurrences or events belongs to. */
    public static DarwinCoreArchive read(Path given, Function<Path, Table> reader) {
        if (isZip(given)) {
            try (FileSystem zip = FileSystems.newFileSystem(given)) {
                Path root = zip.getPath("/");
                List<Path> top = list(root);
                return inDirectory(top.size() == 1 && Files.isDirectory(top.get(0)) ? top.get(0) : root, reader);
            } catch (IOException | ProviderNotFoundException e) {
                throw new InputException("it is not a whole zip archive; download it again.", e);
            }
        }
        if (Files.isDirectory(given)) {
            return inDirectory(given, reader);
        }
        Optional<DarwinCoreMeta> meta = DarwinCoreMeta.beside(given).filter(found -> found.declares(given));
        if (meta.isPresent()) {
            return meta.get().read();
        }
        Table table = reader.apply(given);
        Optional<Path> occurrences = table.has("eventID") && !table.has("scientificName")
                ? sibling(given, EVENTS, OCCURRENCES)
                : Optional.empty();
        return withSiblings(occurrences.map(reader).orElse(table));
    }

    private static DarwinCoreArchive inDirectory(Path directory, Function<Path, Table> reader) {
        Optional<DarwinCoreMeta> meta = DarwinCoreMeta.beside(directory.resolve("occurrence.txt"));
        if (meta.isPresent()) {
            return meta.get().read();
        }
        List<Path> tables = list(directory).stream()
                .filter(file -> name(file).matches("(?i).*\\.(csv|tsv|txt)"))
                .toList();
        List<Path> found = tables.size() == 1
                ? tables
                : tables.stream()
                        .filter(file -> name(file).matches("(?i).*" + OCCURRENCES + ".*"))
                        .toList();
        if (found.size() != 1) {
            throw new InputException(directory + " holds no meta.xml, and " + found.size()
                    + " tables that are named as occurrences; give the table itself.");
        }
        return withSiblings(reader.apply(found.get(0)));
    }

    private static DarwinCoreArchive withSiblings(Table table) {
        Function<String, Optional<Path>> part =
                kind -> table.has("scientificName") ? sibling(table.file(), OCCURRENCES, kind) : Optional.empty();
        return new DarwinCoreArchive(
                table,
                part.apply(EVENTS).map(file -> Table.read(file, "eventID")).orElse(null),
                part.apply(FACTS)
                        .map(file -> Table.read(file, "measurementType"))
                        .orElse(null));
    }

    /** Finds the table in the same directory whose name has {@code other} in place of {@code own}. */
    private static Optional<Path> sibling(Path file, String own, String other) {
        Matcher parts = Pattern.compile("(?i)(.*)" + own + "(.*)\\.\\w+").matcher(name(file));
        if (!parts.matches()) {
            return Optional.empty();
        }
        String wanted = "(?i)" + Pattern.quote(parts.group(1)) + "(" + other + ")" + Pattern.quote(parts.group(2))
                + "\\.(csv|tsv|txt)";
        return list(requireNonNull(file.toAbsolutePath().getParent())).stream()
                .filter(each -> name(each).matches(wanted))
                .findFirst();
    }

    private static String name(Path file) {
        return String.valueOf(file.getFileName());
    }

    private static List<Path> list(Path directory) {
        try (Stream<Path> files = Files.list(directory)) {
            return files.filter(file -> !name(file).matches("\\..*|__MACOSX/?"))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new InputException(directory + " cannot be listed; check its permissions.", e);
        }
    }
}
