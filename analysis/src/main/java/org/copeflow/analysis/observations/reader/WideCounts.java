package org.copeflow.analysis.observations.reader;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.copeflow.analysis.observations.StageGroup;
import org.copeflow.tables.Table;

/** Counts in wide format: a row for each sample, and a column for each stage or stage group. */
final class WideCounts implements CountTable {
    private final Map<TableLayout.CountColumn, double[]> columns = new LinkedHashMap<>();

    WideCounts(Table table, List<TableLayout.CountColumn> counts) {
        counts.stream()
                .sorted(Comparator.comparingInt(
                        count -> -Integer.bitCount(count.quantity().bits())))
                .forEach(count -> columns.put(count, read(table, count)));
    }

    private static double[] read(Table table, TableLayout.CountColumn count) {
        double[] sum = CountTable.read(table, count.column());
        for (String column : count.plus()) {
            double[] more = CountTable.read(table, column);
            Arrays.setAll(sum, row -> sum[row] + (Double.isNaN(more[row]) ? 0 : more[row]));
        }
        return sum;
    }

    @Override
    public List<String> species() {
        return columns.keySet().stream()
                .map(TableLayout.CountColumn::species)
                .distinct()
                .sorted()
                .toList();
    }

    @Override
    public boolean has(String species, StageGroup quantity) {
        return sum(species, quantity.bits(), values -> 0) == 0;
    }

    @Override
    public double count(String species, StageGroup quantity, List<Integer> rows) {
        return sum(species, quantity.bits(), values -> values[rows.get(0)]);
    }

    /** Sums columns that cover the stages exactly, trying the broadest first; NaN if no such set has values. */
    private double sum(String species, int bits, ToDoubleFunction<double[]> cell) {
        if (bits == 0) {
            return 0;
        }
        for (Map.Entry<TableLayout.CountColumn, double[]> column : columns.entrySet()) {
            int own = column.getKey().quantity().bits();
            if ((own & ~bits) == 0
                    && (own & Integer.lowestOneBit(bits)) != 0
                    && column.getKey().species().equals(species)) {
                double sum = cell.applyAsDouble(column.getValue()) + sum(species, bits & ~own, cell);
                if (!Double.isNaN(sum)) {
                    return sum;
                }
            }
        }
        return Double.NaN;
    }
}
