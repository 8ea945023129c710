package org.copeflow.sink.observations;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.copeflow.tables.Table;

/** A row for each sample, and a column for each stage or group of stages. */
final class WideCounts implements Counts {
    private final Map<Layout.Count, double[]> columns = new LinkedHashMap<>();

    WideCounts(Table table, List<Layout.Count> counts) {
        counts.stream()
                .sorted(Comparator.comparingInt(
                        count -> -Integer.bitCount(count.counted().bits())))
                .forEach(count -> columns.put(count, read(table, count)));
    }

    private static double[] read(Table table, Layout.Count count) {
        double[] sum = Counts.read(table, count.column());
        for (String column : count.plus()) {
            double[] more = Counts.read(table, column);
            Arrays.setAll(sum, row -> sum[row] + (Double.isNaN(more[row]) ? 0 : more[row]));
        }
        return sum;
    }

    @Override
    public List<String> species() {
        return columns.keySet().stream()
                .map(Layout.Count::species)
                .distinct()
                .sorted()
                .toList();
    }

    @Override
    public boolean has(String species, Counted counted) {
        return sum(species, counted.bits(), values -> 0) == 0;
    }

    @Override
    public double count(String species, Counted counted, List<Integer> rows) {
        return sum(species, counted.bits(), values -> values[rows.get(0)]);
    }

    /** Adds up columns that cover the stages exactly, trying the widest first. */
    private double sum(String species, int bits, ToDoubleFunction<double[]> cell) {
        if (bits == 0) {
            return 0;
        }
        for (Map.Entry<Layout.Count, double[]> column : columns.entrySet()) {
            int own = column.getKey().counted().bits();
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
