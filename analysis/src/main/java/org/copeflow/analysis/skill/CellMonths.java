package org.copeflow.analysis.skill;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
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

    /** A cell's centre and a calendar month, by which samples are grouped. */
    public record Key(int month, double lat, double lon) {
        public static Key of(CalendarDate date, double lat, double lon) {
            double centreLon = 2 * Math.floor((Grid.degreesEast(-180, lon) - 180) / 2) + 1;
            return new Key(date.month(), Math.floor(lat) + 0.5, centreLon);
        }
    }

    /** The mean observed and modelled value for each cell and month that has enough samples. */
    public static List<MatchedPair> means(List<MatchedPair> pairs, int leastSamples) {
        return combine(pairs, pair -> Key.of(pair.date(), pair.lat(), pair.lon()), leastSamples);
    }

    private static List<MatchedPair> combine(List<MatchedPair> pairs, Function<MatchedPair, Key> key, int least) {
        List<MatchedPair> means = new ArrayList<>();
        pairs.stream()
                .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
                .forEach((at, group) -> {
                    if (group.size() >= least) {
                        double observed = StatUtils.mean(MatchedPair.observed(group));
                        double model = StatUtils.mean(MatchedPair.model(group));
                        means.add(new MatchedPair(
                                new CalendarDate(0, at.month, 15), at.lat, at.lon, "", observed, model));
                    }
                });
        return means;
    }

    /** A key that is the same for every month of a cell. */
    private static Key cell(MatchedPair mean) {
        return new Key(1, mean.lat(), mean.lon());
    }

    /** Scores each month and the annual means over the cells sampled in enough months, then all cell-months. */
    static List<Row> rows(List<MatchedPair> pairs, ObservationSettings.Protocol protocol) {
        double offset = protocol.logOffset();
        List<MatchedPair> all = means(pairs, protocol.leastSamples());
        Map<Key, Long> sampled = all.stream().collect(Collectors.groupingBy(CellMonths::cell, Collectors.counting()));
        List<MatchedPair> kept = all.stream()
                .filter(mean -> sampled.getOrDefault(cell(mean), 0L) >= protocol.months())
                .toList();
        Map<Integer, List<MatchedPair>> byMonth =
                kept.stream().collect(Collectors.groupingBy(mean -> mean.date().month()));
        List<Row> rows = new ArrayList<>();
        for (int month = 1; month <= 12; month++) {
            rows.add(Row.of("" + month, byMonth.getOrDefault(month, List.of()), offset));
        }
        rows.add(Row.of("annual", combine(kept, CellMonths::cell, 1), offset));
        rows.add(Row.of("cell-months", all, offset));
        return rows;
    }
}
