package org.copeflow.models.api;

import java.util.List;
import java.util.stream.Stream;

/** A table that a model adds rows to as it goes: one for each year, cohort or day in a life. */
public record Ledger(String name, List<Column> columns) {

    /** A column. Principal components are taken over those that are {@code analysed}. */
    public record Column(String name, boolean analysed) {}

    /** A cell that holds a date, as the days before its row's own. */
    public record DaysAgo(long days) {}

    /** A ledger with the columns named, separated by spaces. */
    public static Ledger of(String name, String columns) {
        return new Ledger(name, List.of()).with(columns, false);
    }

    public Ledger with(String names, boolean analysed) {
        return new Ledger(
                name,
                Stream.concat(columns.stream(), Stream.of(names.split(" ", -1)).map(each -> new Column(each, analysed)))
                        .toList());
    }
}
