package org.copeflow.analysis.skill;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.CfCalendar;
import org.jspecify.annotations.Nullable;

/**
 * The seasonal cycle of the samples at one station, and of the model's values for those same samples.
 *
 * @param observed null, as is {@code model}, if there are too few samples or months
 */
public record SeasonalCycle(
        String station,
        int n,
        @Nullable Cycle observed,
        @Nullable Cycle model) {
    /** The station name for all of a file's samples together. */
    public static final String ALL = "all";

    private static final int MIN_MONTHS = 8;
    private static final int MIN_PAIRS = 12;
    private static final int YEAR = 365;

    /** The standard deviation of the Gaussian smoothing kernel, in days. */
    private static final double SMOOTHING = 15;

    /**
     * A smoothed annual cycle. Days are days of the year from 1, and are null if the cycle is flat.
     *
     * @param startDay the first day after the minimum on which the curve is half-way to its peak
     * @param curve the value on every fifth day, from day 1
     */
    public record Cycle(
            @Nullable Integer peakDay,
            double peak,
            @Nullable Integer startDay,
            List<Float> curve) {}

    public static SeasonalCycle of(String station, List<MatchedPair> pairs) {
        if (!isEnough(pairs)) {
            return new SeasonalCycle(station, pairs.size(), null, null);
        }
        return new SeasonalCycle(
                station, pairs.size(), cycle(pairs, MatchedPair::observed), cycle(pairs, MatchedPair::model));
    }

    private static boolean isEnough(List<MatchedPair> pairs) {
        return pairs.size() >= MIN_PAIRS
                && pairs.stream().map(pair -> pair.date().month()).distinct().count() >= MIN_MONTHS;
    }

    /** The pairs by station: all together, and on a grid also each named station that is sampled round the year. */
    static Map<String, List<MatchedPair>> stations(List<MatchedPair> pairs, boolean onGrid) {
        Map<String, List<MatchedPair>> stations = new LinkedHashMap<>(Map.of(ALL, pairs));
        pairs.stream()
                .filter(pair -> onGrid && !pair.station().isEmpty())
                .collect(Collectors.groupingBy(MatchedPair::station, TreeMap::new, Collectors.toList()))
                .forEach((name, own) -> {
                    if (isEnough(own)) {
                        stations.putIfAbsent(name, own);
                    }
                });
        return stations;
    }

    private static Cycle cycle(List<MatchedPair> pairs, ToDoubleFunction<MatchedPair> side) {
        double[] sums = new double[YEAR];
        int[] counts = new int[YEAR];
        for (MatchedPair pair : pairs) {
            int day = CfCalendar.NOLEAP.dayNumberOrNext(
                    new CalendarDate(0, pair.date().month(), pair.date().day()));
            sums[day] += side.applyAsDouble(pair);
            counts[day]++;
        }
        double[] weights = IntStream.range(0, YEAR)
                .mapToDouble(apart -> Math.exp(-0.5 * Math.pow(Math.min(apart, YEAR - apart) / SMOOTHING, 2)))
                .toArray();
        double[] curve = new double[YEAR];
        int peak = 0;
        int lowest = 0;
        for (int day = 0; day < YEAR; day++) {
            double total = 0;
            for (int other = 0; other < YEAR; other++) {
                curve[day] += weights[Math.abs(day - other)] * sums[other];
                total += weights[Math.abs(day - other)] * counts[other];
            }
            curve[day] /= total;
            peak = curve[day] > curve[peak] ? day : peak;
            lowest = curve[day] < curve[lowest] ? day : lowest;
        }
        boolean flat = curve[peak] - curve[lowest] <= 1e-9 * curve[peak];
        double half = (curve[peak] + curve[lowest]) / 2;
        int start = IntStream.range(lowest, lowest + YEAR)
                .filter(day -> curve[day % YEAR] >= half)
                .findFirst()
                .orElse(0);
        return new Cycle(
                flat ? null : peak + 1,
                curve[peak],
                flat ? null : start % YEAR + 1,
                IntStream.range(0, YEAR / 5).mapToObj(k -> (float) curve[5 * k]).toList());
    }
}
