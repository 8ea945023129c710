package org.copeflow.models.api;

import java.util.List;
import java.util.stream.Stream;

/** Declares an output table that a model appends rows to, such as one row for each year or cohort. */
public record Ledger(String name, List<Column> columns) {

    /** A column. Those marked {@code analysed} go into the principal component analysis. */
    public record Column(String name, boolean analysed) {}

    /** A date in a table cell, given as a number of days before the date of its row. */
    public record DaysAgo(long days) {}

    /** A ledger with the given column names, which are separated by spaces. */
    public static Ledger of(String name, String columns) {
        return new Ledger(name, List.of()).with(columns, false);
    }

    /** A copy with more columns, whose names are separated by spaces. */
    public Ledger with(String names, boolean analysed) {
        return new Ledger(
                name,
                Stream.concat(columns.stream(), Stream.of(names.split(" ", -1)).map(each -> new Column(each, analysed)))
                        .toList());
    }
}
