package org.copeflow.sink.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.files.OutputFiles;
import org.copeflow.spacetime.CalendarDate;

/**
 * The revisions of a run's forcing, as a CSV file among its checkpoints. Revision 0 is the forcing as it was first
 * stepped, and each later one replaced the results from some date on.
 */
public record Revisions(List<Revision> all) {

    private static final String HEADING = "revision,from,changed";

    /** One revision: the date from which it replaced the results, and a sentence on what changed. */
    public record Revision(int number, CalendarDate from, String what) {}

    private static Path file(Path output) {
        return output.resolve("checkpoints").resolve("revisions.csv");
    }

    /** Empty for a run that has never been under --revise. */
    public static Optional<Revisions> read(Path output) {
        try {
            return Optional.of(new Revisions(Files.readAllLines(file(output)).stream()
                    .skip(1)
                    .map(line -> line.split(",", 3))
                    .map(cells -> new Revision(Integer.parseInt(cells[0]), CalendarDate.parse(cells[1]), cells[2]))
                    .toList()));
        } catch (NoSuchFileException absent) {
            return Optional.empty();
        } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException | InputException e) {
            throw new InputException(
                    file(output) + " is damaged; restore it, or remove it to count the revisions from 0 again.", e);
        }
    }

    public int latest() {
        return all.stream().mapToInt(Revision::number).max().orElse(0);
    }

    /** These and the next. */
    public Revisions and(CalendarDate from, String what) {
        return new Revisions(Stream.concat(all.stream(), Stream.of(new Revision(latest() + 1, from, what)))
                .toList());
    }

    public void write(Path output) {
        Path file = file(output);
        Stream<String> rows = all.stream().map(each -> each.number + "," + each.from + "," + each.what);
        try {
            Files.createDirectories(file.resolveSibling(""));
            OutputFiles.replace(
                    file,
                    partial -> Files.write(
                            partial, Stream.concat(Stream.of(HEADING), rows).toList()));
        } catch (IOException e) {
            throw OutputFiles.failure(file, e);
        }
    }

    /** The latest revision that bears on the days before a date. */
    int before(CalendarDate end) {
        return all.stream()
                .filter(each -> each.from.compareTo(end) < 0)
                .mapToInt(Revision::number)
                .max()
                .orElse(0);
    }

    String description() {
        return Stream.concat(Stream.of("0: as first stepped"), all.stream().map(each -> each.number + ": " + each.what))
                .collect(Collectors.joining("\n"));
    }
}
