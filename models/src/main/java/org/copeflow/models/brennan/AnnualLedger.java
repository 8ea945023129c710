package org.copeflow.models.brennan;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.copeflow.models.api.Ledger;
import org.copeflow.models.common.StateStream;

/**
 * Accumulates one row a year of the "years" ledger. Dormancy entries belong to the calendar year. Exits and spawning
 * straddle new year, so a row has those of the winter that ended in its June, with days before 1 January as 0 and
 * below.
 */
final class AnnualLedger {
    private static final int DAYS = 367;
    private static final int WINTER_STARTS = 182;
    private static final double[] QUANTILES = {0.1, 0.5, 0.9};
    private static final int DORMANCY_GROUPS = DailyEvents.DORMANCY_GROUPS.size();
    private static final int REPRODUCTIONS = DailyEvents.REPRODUCTIONS.size();
    private static final List<String> SPAWNERS = List.of("R1", "R2", "all");

    static final Ledger LEDGER = Ledger.of("years", "particles peak_copepodites C4_first_share C5_first_share")
            .with(dateColumns("entry", DailyEvents.DORMANCY_GROUPS), false)
            .with(dateColumns("exit", DailyEvents.DORMANCY_GROUPS), false)
            .with(dateColumns("eggs", SPAWNERS), false)
            .with("fecundity_R1 spawning_days_R1 fecundity_R2 spawning_days_R2", false);

    private final double[][] entries = new double[DORMANCY_GROUPS][DAYS];
    /** Exits by dormancy group, then eggs by spawner, each by day since {@link #WINTER_STARTS}. */
    private final double[][] winter = new double[DORMANCY_GROUPS + SPAWNERS.size()][DAYS];
    /** By reproduction: the females that finished spawning, and their summed eggs and spawning days. */
    private final double[][] spent = new double[REPRODUCTIONS][3];

    private final double[] lastWinter = new double[winter.length * QUANTILES.length + 2 * REPRODUCTIONS];
    private double peak;
    private int lastDayOfYear = 365;

    AnnualLedger() {
        Arrays.fill(lastWinter, Double.NaN);
    }

    private static String dateColumns(String event, List<String> who) {
        return who.stream()
                .flatMap(each -> Stream.of("p10", "median", "p90").map(q -> event + "_" + each + "_" + q))
                .collect(Collectors.joining(" "));
    }

    void add(int dayOfYear, DailyEvents events, double copepodites) {
        if (dayOfYear == WINTER_STARTS) {
            closeWinter();
        }
        int intoWinter =
                dayOfYear >= WINTER_STARTS ? dayOfYear - WINTER_STARTS : dayOfYear + lastDayOfYear - WINTER_STARTS;
        for (int s = 0; s < DORMANCY_GROUPS; s++) {
            entries[s][dayOfYear] += events.entries[s];
            winter[s][intoWinter] += events.exits[s];
        }
        for (int r = 0; r < REPRODUCTIONS; r++) {
            winter[DORMANCY_GROUPS + r][intoWinter] += events.eggs[r];
            winter[DORMANCY_GROUPS + REPRODUCTIONS][intoWinter] += events.eggs[r];
            spent[r][0] += events.spent[r];
            spent[r][1] += events.spentEggs[r];
            spent[r][2] += events.spentDays[r];
        }
        peak = Math.max(peak, copepodites);
    }

    private void closeWinter() {
        double[] values = DoubleStream.concat(
                        Stream.of(winter)
                                .flatMapToDouble(AnnualLedger::quantiles)
                                .map(day -> day + WINTER_STARTS - lastDayOfYear),
                        Stream.of(spent).flatMapToDouble(sums -> DoubleStream.of(sums[1] / sums[0], sums[2] / sums[0])))
                .toArray();
        System.arraycopy(values, 0, lastWinter, 0, values.length);
        Stream.concat(Stream.of(winter), Stream.of(spent)).forEach(sums -> Arrays.fill(sums, 0));
    }

    /** Returns the row of the year that ends today, and resets the calendar year's sums. */
    List<Double> closeYear(int dayOfYear, int particles) {
        double first4 = DoubleStream.of(entries[0]).sum();
        double first5 = DoubleStream.of(entries[1]).sum();
        List<Double> row = Stream.of(
                        DoubleStream.of(particles, peak, first4 / (first4 + first5), first5 / (first4 + first5)),
                        Stream.of(entries).flatMapToDouble(AnnualLedger::quantiles),
                        DoubleStream.of(lastWinter))
                .flatMap(DoubleStream::boxed)
                .toList();
        Stream.of(entries).forEach(sums -> Arrays.fill(sums, 0));
        peak = 0;
        lastDayOfYear = dayOfYear;
        return row;
    }

    private static DoubleStream quantiles(double[] byDay) {
        double total = DoubleStream.of(byDay).sum();
        return DoubleStream.of(QUANTILES).map(share -> {
            double sum = 0;
            for (int day = 0; day < byDay.length && total > 0; day++) {
                sum += byDay[day];
                if (sum >= share * total) {
                    return day;
                }
            }
            return Double.NaN;
        });
    }

    void saveOrRestore(StateStream state) throws IOException {
        state.syncAll(entries);
        state.syncAll(winter);
        state.syncAll(spent);
        state.syncAll(lastWinter);
        peak = state.sync(peak);
        lastDayOfYear = state.sync(lastDayOfYear);
    }
}
