package org.copeflow.analysis.regions;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.copeflow.analysis.results.Abundances;
import org.jspecify.annotations.Nullable;

/**
 * The timing of one year's events, as days of that year: 1 is 1 January, and 0 the day before. An event is null if it
 * does not happen within the run, or if the records are yearly. docs/regions.md defines them.
 */
public record Phenology(
        @Nullable Integer springPeakDay,
        @Nullable Integer diapauseExitDay,
        @Nullable Integer diapauseEntryDay) {
    /** The names of {@link #days}, as columns. */
    public static final List<String> EVENTS = List.of("spring_peak_day", "diapause_exit_day", "diapause_entry_day");

    private static final int LEAST_RECORDS = 12;

    /** A peak must reach this share of the year's highest, and the year's lowest must be below this share of it. */
    private static final double LEAST_PEAK = 0.25;

    private static final double FLAT_ABOVE = 0.9;

    /** The share in diapause must change by this much in the year. */
    private static final double LEAST_SWING = 0.1;

    public List<@Nullable Integer> days() {
        return Arrays.<@Nullable Integer>asList(springPeakDay, diapauseExitDay, diapauseEntryDay);
    }

    static Phenology of(SmoothedSeries curves, List<RegionalSeries.Row> year) {
        if (year.size() < LEAST_RECORDS) {
            return new Phenology(null, null, null);
        }
        int first = year.get(0).firstDay();
        int end = year.get(year.size() - 1).end();
        return new Phenology(
                dayOfYear(springPeak(curves, first, end), first),
                dayOfYear(halfWay(curves, first, end, -1), first),
                dayOfYear(halfWay(curves, first, end, 1), first));
    }

    private static @Nullable Integer dayOfYear(OptionalInt day, int first) {
        return day.isPresent() ? day.getAsInt() - first + 1 : null;
    }

    /** The year's first clear peak of C1 to C3. */
    private static OptionalInt springPeak(SmoothedSeries curves, int first, int end) {
        var range = IntStream.range(first, end).mapToDouble(curves::young).summaryStatistics();
        return IntStream.range(first, end)
                .filter(day ->
                        range.getMax() > Abundances.EXTINCT_BELOW && range.getMin() < FLAT_ABOVE * range.getMax())
                .filter(day -> curves.young(day) >= LEAST_PEAK * range.getMax()
                        && curves.young(day) > curves.young(day - 1)
                        && curves.young(day) >= curves.young(day + 1))
                .findFirst();
    }

    /** From the day with the year's least share in diapause, the nearest day in one direction on which it is half-way to its greatest. */
    private static OptionalInt halfWay(SmoothedSeries curves, int first, int end, int direction) {
        var range =
                IntStream.range(first, end).mapToDouble(curves::shareInDiapause).summaryStatistics();
        double most = IntStream.range(first, end)
                .mapToDouble(curves::olderAnimals)
                .max()
                .orElseThrow();
        if (most <= Abundances.EXTINCT_BELOW
                || Double.isNaN(range.getMin())
                || range.getMax() - range.getMin() < LEAST_SWING) {
            return OptionalInt.empty();
        }
        int lowest = IntStream.range(first, end)
                .filter(day -> curves.shareInDiapause(day) == range.getMin())
                .findFirst()
                .orElseThrow();
        return IntStream.range(0, end - first)
                .map(days -> lowest + direction * days)
                .filter(day -> curves.shareInDiapause(day) >= (range.getMin() + range.getMax()) / 2)
                .findFirst();
    }
}
