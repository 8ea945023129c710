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
        Map<String, Integer> rowOf = new HashMap<>();
        List<String> ids = events.texts(events.has("eventID") ? "eventID" : "id");
        IntStream.range(0, ids.size()).forEach(row -> rowOf.put(ids.get(row), row));
        List<String> parents = cells(events, "parentEventID");
        String key = occurrences.has("eventID") ? "eventID" : occurrences.has("coreid") ? "coreid" : "id";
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

    /** The texts of the first of these terms that any occurrence has. */
    List<String> firstOf(String... terms) {
        return Stream.of(terms)
                .map(this::texts)
                .filter(texts -> !texts.stream().allMatch(String::isEmpty))
                .findFirst()
                .orElse(Collections.nCopies(occurrences.size(), ""));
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
