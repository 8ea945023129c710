package org.copeflow.analysis.results;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.copeflow.spacetime.Box;
import org.copeflow.spacetime.CalendarDate;
import org.jspecify.annotations.Nullable;

/** Accumulates a member's monthly mean abundance of some stages over the sea cells of a box, not weighted by area. */
public final class BoxMeans {
    private final ResultMetadata run;
    private final List<String> stages;
    private final int[] cells;
    private final String summaryKey;

    /** Keyed by the first day of each month: the sum of the daily means in [0], and the number of days in [1]. */
    private final NavigableMap<CalendarDate, double[]> months = new TreeMap<>();

    /** A stage's name selects its active animals; "diapause" selects the diapausers. */
    public BoxMeans(ResultMetadata run, Box box, List<String> stages) {
        this.run = run;
        this.stages = stages;
        cells = box.cells(run.sea());
        summaryKey = box + " " + stages;
    }

    public void add(OutputRecord record) {
        if (cells.length == 0 || record.isLongerThanAMonth()) {
            return;
        }
        double mean = record.summary(summaryKey, () -> new double[] {
            stages.stream().mapToDouble(stage -> record.sum(stage, cells)).sum() / cells.length
        })[0];
        for (int day = record.firstDay; day < record.firstDay + record.days; day++) {
            CalendarDate date = run.calendar().date(day);
            double[] month =
                    months.computeIfAbsent(new CalendarDate(date.year(), date.month(), 1), unused -> new double[2]);
            month[0] += mean;
            month[1]++;
        }
    }

    /** The mean over these calendar months of every year; NaN if none was written, or the box has no sea cell. */
    public double inMonths(List<Integer> wanted) {
        return mean(months.entrySet().stream()
                .filter(month -> wanted.contains(month.getKey().month()))
                .map(Map.Entry::getValue)
                .toList());
    }

    /** The mean for one month of a year or, if that is null, of the last year that has it; NaN if not written. */
    public double inMonth(@Nullable Integer year, int month) {
        return mean(months.keySet().stream()
                .filter(first -> first.month() == month && (year == null || first.year() == year))
                .reduce((earlier, later) -> later)
                .map(months::get)
                .stream()
                .toList());
    }

    private static double mean(List<double[]> months) {
        return months.stream().mapToDouble(month -> month[0]).sum()
                / months.stream().mapToDouble(month -> month[1]).sum();
    }
}
