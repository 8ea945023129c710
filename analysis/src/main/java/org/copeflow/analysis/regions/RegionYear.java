package org.copeflow.analysis.regions;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.spacetime.RunCalendar;
import org.hipparchus.util.MathArrays;

/**
 * One whole calendar year in one region. Its lists follow {@link OutputRecord#QUANTITIES}.
 *
 * @param anomalies the means, less their mean over all the run's whole years
 */
public record RegionYear(int year, List<Float> means, List<Float> anomalies, Phenology timing) {
    /** The whole years of a region, by its index. */
    public static List<RegionYear> all(RegionalSeries series, int region) {
        List<RegionalSeries.Row> rows = series.rows(region);
        RunCalendar calendar = series.run.calendar();
        SortedMap<Integer, List<RegionalSeries.Row>> years = rows.stream()
                .collect(Collectors.groupingBy(
                        row -> calendar.date(row.firstDay()).year(), TreeMap::new, Collectors.toList()));
        years.values()
                .removeIf(own -> calendar.dayOfYear(own.get(0).firstDay()) != 1
                        || calendar.dayOfYear(own.get(own.size() - 1).end()) != 1);
        if (years.isEmpty()) {
            return List.of();
        }
        SmoothedSeries smoothed =
                new SmoothedSeries(rows, series.run.climatological() && years.size() == 1 && years.containsValue(rows));
        List<double[]> means = years.values().stream().map(RegionYear::means).toList();
        double[] normal = IntStream.range(0, OutputRecord.QUANTITIES.size())
                .mapToDouble(quantity -> means.stream()
                        .mapToDouble(year -> year[quantity])
                        .average()
                        .orElseThrow())
                .toArray();
        List<RegionYear> all = new ArrayList<>();
        years.forEach((year, own) -> {
            double[] mean = means.get(all.size());
            all.add(new RegionYear(
                    year, floats(mean), floats(MathArrays.ebeSubtract(mean, normal)), Phenology.of(smoothed, own)));
        });
        return all;
    }

    private static double[] means(List<RegionalSeries.Row> rows) {
        return IntStream.range(0, OutputRecord.QUANTITIES.size())
                .mapToDouble(quantity -> RegionalSeries.mean(rows, quantity))
                .toArray();
    }

    private static List<Float> floats(double[] values) {
        return DoubleStream.of(values).mapToObj(value -> (float) value).toList();
    }
}
