package org.copeflow.analysis.observations.reader;

import java.util.List;
import java.util.stream.DoubleStream;
import org.copeflow.analysis.observations.Haul;
import org.copeflow.analysis.observations.StageGroup;
import org.copeflow.tables.Table;

/** A table's counts by species and stage group, whether it is in wide or long format. */
interface CountTable {

    List<String> species();

    boolean has(String species, StageGroup quantity);

    /** The count in the rows of one layer of one haul, in the file's unit; NaN if it was not counted. */
    double count(String species, StageGroup quantity, List<Integer> rows);

    /** Whether the rows are of another species, and so say nothing of this one. */
    default boolean isOfAnother(String species, List<Integer> rows) {
        return false;
    }

    /** Notes for the user on what is assumed when the rows are grouped into these hauls. */
    default List<String> notes(List<Haul> hauls) {
        return List.of();
    }

    /** Reads a column of counts. A negative one is a code, such as -9999 for "seen, not counted", and becomes NaN. */
    static double[] read(Table table, String column) {
        return DoubleStream.of(table.numbers(column))
                .map(count -> count < 0 ? Double.NaN : count)
                .toArray();
    }
}
