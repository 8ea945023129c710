package org.copeflow.analysis.skill;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.analysis.observations.ObservationSettings;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.Grid;
import org.hipparchus.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/** Wilson's protocol: means by calendar month in cells of 2 degrees of longitude by 1 of latitude. */
public final class CellMonths {
    /**
     * The scores across cells for one period.
     *
     * @param period a month's number, "annual", or "cell-months" for every cell and month that has a sample
     */
    public record Row(
            String period,
            int n,
            @Nullable Scores raw,
            @Nullable Scores log) {
        static Row of(String period, List<MatchedPair> means, double logOffset) {
            return new Row(period, means.size(), Scores.of(means, Scale.RAW), Scores.onLogs(means, logOffset));
        }
    }

    private CellMonths() {}

    /** A grouping key for a sample: a pair with its cell's centre and its calendar month, and no values. */
    public static MatchedPair place(MatchedPair pair) {
        return new MatchedPair(
                new CalendarDate(0, pair.date().month(), 15),
                Math.floor(pair.lat()) + 0.5,
                2 * Math.floor((Grid.degreesEast(-180, pair.lon()) - 180) / 2) + 1,
                "",
                0,
                0);
    }

    /** The mean observed and modelled value for each cell and month that has enough samples. */
    public static List<MatchedPair> means(List<MatchedPair> pairs, int leastSamples) {
        return combine(pairs, CellMonths::place, leastSamples);
    }

    private static List<MatchedPair> combine(List<MatchedPair> pairs, UnaryOperator<MatchedPair> place, int least) {
        return pairs.stream()
                .collect(Collectors.groupingBy(place, LinkedHashMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .filter(group -> group.getValue().size() >= least)
                .map(group -> new MatchedPair(
                        group.getKey().date(),
                        group.getKey().lat(),
                        group.getKey().lon(),
                        "",
                        StatUtils.mean(MatchedPair.observed(group.getValue())),
                        StatUtils.mean(MatchedPair.model(group.getValue()))))
                .toList();
    }

    private static MatchedPair cell(MatchedPair mean) {
        return new MatchedPair(new CalendarDate(0, 1, 1), mean.lat(), mean.lon(), "", 0, 0);
    }

    /** Scores each month and the annual means over the cells sampled in enough months, then all cell-months. */
    static List<Row> rows(List<MatchedPair> pairs, ObservationSettings.Protocol protocol) {
        double offset = protocol.logOffset();
        List<MatchedPair> all = means(pairs, protocol.leastSamples());
        Map<MatchedPair, Long> sampled =
                all.stream().collect(Collectors.groupingBy(CellMonths::cell, Collectors.counting()));
        List<MatchedPair> kept = all.stream()
                .filter(mean -> sampled.getOrDefault(cell(mean), 0L) >= protocol.months())
                .toList();
        return Stream.concat(
                        IntStream.rangeClosed(1, 12)
                                .mapToObj(month -> Row.of(
                                        "" + month,
                                        kept.stream()
                                                .filter(mean -> mean.date().month() == month)
                                                .toList(),
                                        offset)),
                        Stream.of(
                                Row.of("annual", combine(kept, CellMonths::cell, 1), offset),
                                Row.of("cell-months", all, offset)))
                .toList();
    }
}
