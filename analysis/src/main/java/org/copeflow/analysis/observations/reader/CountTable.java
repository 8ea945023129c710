package org.copeflow.analysis.observations.reader;

import java.util.List;
import java.util.stream.DoubleStream;
import org.copeflow.analysis.observations.Haul;
import org.copeflow.analysis.observations.StageGroup;
import org.copeflow.tables.Table;

/** The numbers of a table, by species and stages. */
public interface CountTable {
    /** Stands for Calanus that were not identified further. */
    String GENUS = "calanus";

    List<String> species();

    boolean has(String species, StageGroup counted);

    /** In the rows of one layer of one haul, as the file has it; NaN if it was not counted. */
    double count(String species, StageGroup counted, List<Integer> rows);

    /** Whether the rows are of another species, and so say nothing of this one. */
    default boolean isOfAnother(String species, List<Integer> rows) {
        return false;
    }

    /** What has to be assumed of the rows, once they are gathered into these hauls. */
    default List<String> notes(List<Haul> hauls) {
        return List.of();
    }

    /** A negative count is a code, such as -9999 for "seen, not counted". */
    static double[] read(Table table, String column) {
        return DoubleStream.of(table.numbers(column))
                .map(count -> count < 0 ? Double.NaN : count)
                .toArray();
    }
}
