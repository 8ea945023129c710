package org.copeflow.analysis.report;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.analysis.results.StoredResult;
import org.copeflow.spacetime.RunCalendar;

/** The report's maps: each field's mean for each calendar month and for the whole run, quantised to a byte a cell. */
final class MapData {
    /** The orders of magnitude that a byte covers on a log scale. */
    private static final double DECADES = 6;

    private static final List<String> FIELDS = List.of("late", "diapause", "temperature", "deep_temperature", "food");

    private final MapGrid grid;
    private final boolean inDetail;
    private final int[] cells;

    /** Sums over days, by field: [month, with 0 for the whole run][sea cell shown]. */
    private final Map<String, double[][]> sums = new LinkedHashMap<>();

    private final int[] days = new int[13];

    MapData(StoredResult stored, boolean inDetail) {
        this.inDetail = inDetail;
        grid = new MapGrid(stored.run.sea(), inDetail);
        cells = grid.cells;
        FIELDS.stream()
                .limit(inDetail ? FIELDS.size() : 1)
                .filter(field -> stored.has(variable(field)))
                .forEach(field -> sums.put(field, new double[13][cells.length]));
    }

    void add(OutputRecord record, RunCalendar calendar) {
        int[] recordDays = new int[13];
        for (int day = record.firstDay; day < record.firstDay + record.days; day++) {
            recordDays[0]++;
            recordDays[calendar.date(day).month()] += record.isLongerThanAMonth() ? 0 : 1;
        }
        Arrays.setAll(days, month -> days[month] + recordDays[month]);
        sums.forEach((field, sum) -> record.addTo("maps of " + field + " in " + cells.length + " cells", sum, () -> {
            float[] values = record.values(variable(field)).orElseThrow();
            IntStream.range(0, 13)
                    .filter(month -> recordDays[month] > 0)
                    .forEach(month -> Arrays.setAll(
                            sum[month], i -> sum[month][i] + recordDays[month] * (double) values[cells[i]]));
        }));
    }

    private static String variable(String field) {
        return field.equals("late") ? OutputRecord.LATE_STAGES : field;
    }

    Map<String, Object> data() {
        Map<String, Object> maps = new LinkedHashMap<>();
        sums.forEach((field, sum) -> maps.put(field, quantised(sum, !field.endsWith("temperature"))));
        return new TreeMap<>(Map.of("grid", grid.geometry(), "maps", maps));
    }

    /** Scales the means to bytes. A month that the run lacks gets an empty array. */
    private Map<String, Object> quantised(double[][] sum, boolean onLogs) {
        double[][] means = new double[inDetail ? 13 : 1][];
        DoubleSummaryStatistics range = new DoubleSummaryStatistics();
        for (int month = 0; month < means.length; month++) {
            means[month] = new double[days[month] == 0 ? 0 : cells.length];
            for (int i = 0; i < means[month].length; i++) {
                double mean = sum[month][i] / days[month];
                means[month][i] = onLogs ? Math.log10(Math.max(1e-9, mean)) : mean;
                range.accept(means[month][i]);
            }
        }
        double high = range.getCount() == 0 ? 0 : range.getMax();
        double low = Math.min(high - 0.01, onLogs ? Math.max(range.getMin(), high - DECADES) : range.getMin());
        List<byte[]> months = Stream.of(means)
                .map(values -> {
                    byte[] bytes = new byte[values.length];
                    for (int i = 0; i < bytes.length; i++) {
                        bytes[i] = (byte) Math.round(255 * Math.max(0, (values[i] - low) / (high - low)));
                    }
                    return bytes;
                })
                .toList();
        return new TreeMap<>(Map.of("log", onLogs, "low", low, "high", high, "months", months));
    }
}
