package org.copeflow.analysis.observations.darwincore;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.tables.Table;
import org.jspecify.annotations.Nullable;

/** Looks up a Darwin Core term for each occurrence: in its own row, or else in its event or that event's parents. */
final class DarwinCoreTerms {
    private static final int MAX_NESTING = 10;

    private static final List<String> HAUL_TERMS =
            List.of(("dataset_id datasetKey datasetID datasetName parentEventID eventDate eventTime year month day"
                            + " decimalLatitude decimalLongitude minimumDepthInMeters maximumDepthInMeters samplingProtocol"
                            + " sampleSizeValue sampleSizeUnit")
                    .split(" ", -1));

    private final Table occurrences;
    private final @Nullable Table events;

    /** By occurrence: the rows of its event and of that event's parents. */
    private final List<List<Integer>> lineages;

    DarwinCoreTerms(Table occurrences, @Nullable Table events) {
        this.occurrences = occurrences;
        this.events = events;
        if (events == null) {
            lineages = Collections.nCopies(occurrences.size(), List.of());
            return;
        }
        Map<String, Integer> rowOf = rowsById(events);
        List<String> parents = cells(events, "parentEventID");
        String key = eventKey(occurrences);
        List<String> named = occurrences.texts(key);
        lineages = IntStream.range(0, named.size())
                .mapToObj(row -> {
                    if (!rowOf.containsKey(named.get(row))) {
                        throw new InputException(occurrences.place(row, key) + ": the event '" + named.get(row)
                                + "' is not in " + events.file() + "; use the files of one archive.");
                    }
                    return Stream.iterate(
                                    rowOf.get(named.get(row)), Objects::nonNull, event -> rowOf.get(parents.get(event)))
                            .limit(MAX_NESTING)
                            .toList();
                })
                .toList();
    }

    private static String eventKey(Table occurrences) {
        return occurrences.has("eventID") ? "eventID" : occurrences.has("coreid") ? "coreid" : "id";
    }

    /** The row of each event. One may be listed again, but only if the rows agree in what describes a haul. */
    private static Map<String, Integer> rowsById(Table events) {
        String key = events.has("eventID") ? "eventID" : "id";
        List<String> ids = events.texts(key);
        List<List<String>> described =
                HAUL_TERMS.stream().map(term -> cells(events, term)).toList();
        Map<String, Integer> rowOf = new HashMap<>();
        IntStream.range(0, ids.size()).filter(row -> !ids.get(row).isEmpty()).forEach(row -> {
            int first = rowOf.computeIfAbsent(ids.get(row), unused -> row);
            if (described.stream().anyMatch(cells -> !cells.get(row).equals(cells.get(first)))) {
                throw new InputException(events.place(row, key) + ": the event '" + ids.get(row)
                        + "' is described differently at " + events.place(first)
                        + "; give each event its own " + key + ", here and in the occurrences.");
            }
        });
        return rowOf;
    }

    private static List<String> cells(Table table, String term) {
        return table.has(term)
                ? table.texts(term).stream()
                        .map(cell -> Table.isMissing(cell) ? "" : cell)
                        .toList()
                : Collections.nCopies(table.size(), "");
    }

    /** A term's text for each occurrence; empty where it has none. */
    List<String> texts(String term) {
        return inherited(table -> cells(table, term), String::isEmpty);
    }

    /** A term's number for each occurrence; NaN where it has none. */
    List<Double> numbers(String term) {
        return numbers(term, Table::numbers);
    }

    /** Like {@link #numbers(String)}, but words such as "+" or "many" are allowed, and give NaN. */
    List<Double> numbersAmongText(String term) {
        return numbers(term, Table::numbersAmongText);
    }

    private List<Double> numbers(String term, BiFunction<Table, String, double[]> reading) {
        return inherited(
                table -> table.has(term)
                        ? DoubleStream.of(reading.apply(table, term)).boxed().toList()
                        : Collections.nCopies(table.size(), Double.NaN),
                number -> number.isNaN());
    }

    /** The event of each occurrence: its eventID, or else the id that links it to the table of events. */
    List<String> events() {
        return events == null ? texts("eventID") : occurrences.texts(eventKey(occurrences));
    }

    private <T> List<T> inherited(Function<Table, List<T>> column, Predicate<T> absent) {
        List<T> own = column.apply(occurrences);
        List<T> ofEvents = events == null ? List.of() : column.apply(events);
        return IntStream.range(0, own.size())
                .mapToObj(row -> Stream.concat(
                                Stream.of(own.get(row)),
                                lineages.get(row).stream().map(ofEvents::get))
                        .filter(absent.negate())
                        .findFirst()
                        .orElse(own.get(row)))
                .toList();
    }
}
