package org.copeflow.analysis.report;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.copeflow.analysis.regions.OriginSummary;
import org.copeflow.analysis.regions.RegionYear;
import org.copeflow.analysis.regions.RegionalSeries;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.spacetime.Region;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.spacetime.Sea;

/** The report's data by region: series, whole years and origins. */
final class RegionData {
    /** In a map of arrival times, the byte of a cell that is never reached. */
    private static final int NEVER = 255;

    private RegionData() {}

    /** For each region: its series and, in detail, its whole years and its cells on the map. */
    static List<Map<String, Object>> of(RegionalSeries series, boolean inDetail) {
        Sea sea = series.run.sea();
        return IntStream.range(0, series.regions.size())
                .mapToObj(index -> {
                    Region region = series.regions.get(index);
                    Map<String, Object> data = series(series, index, inDetail ? OutputRecord.QUANTITIES.size() : 1);
                    if (inDetail) {
                        data.put("whole", RegionYear.all(series, index));
                        if (!sea.grid().isStation() && region.cells().length < sea.size()) {
                            data.put(
                                    "cells",
                                    new MapGrid(sea, true)
                                            .bytes(cell -> Arrays.binarySearch(region.cells(), cell) < 0 ? 0 : 1));
                        }
                    }
                    return data;
                })
                .toList();
    }

    /** One region's name, times and first few quantities. Long series are averaged in time. */
    static Map<String, Object> series(RegionalSeries series, int region, int quantities) {
        List<RegionalSeries.Row> rows = series.rows(region);
        int perBin = (rows.size() + SeriesData.MAX_BINS - 1) / SeriesData.MAX_BINS;
        List<List<RegionalSeries.Row>> bins = IntStream.iterate(
                        0, first -> first < rows.size(), first -> first + perBin)
                .mapToObj(first -> rows.subList(first, Math.min(rows.size(), first + perBin)))
                .toList();
        RunCalendar calendar = series.run.calendar();
        Map<String, Object> data =
                new TreeMap<>(Map.of("name", series.regions.get(region).name()));
        data.put(
                "span",
                List.of(
                        calendar.year(rows.get(0).firstDay()),
                        calendar.year(rows.get(rows.size() - 1).end())));
        data.put(
                "years",
                bins.stream()
                        .map(bin -> calendar.year(
                                (bin.get(0).firstDay() + bin.get(bin.size() - 1).end()) / 2.0))
                        .toList());
        data.put(
                "values",
                IntStream.range(0, quantities)
                        .mapToObj(quantity ->
                                bins.stream().map(bin -> mean(bin, quantity)).toList())
                        .toList());
        data.put(
                "means",
                IntStream.range(0, quantities)
                        .mapToObj(quantity -> mean(rows, quantity))
                        .toList());
        return data;
    }

    private static double mean(List<RegionalSeries.Row> rows, int quantity) {
        return TableData.rounded(RegionalSeries.mean(rows, quantity));
    }

    /** Each origin's map of arrival times, and each region's shares by year. */
    static Map<String, Object> of(OriginSummary origins) {
        Sea sea = origins.run.sea();
        MapGrid grid = new MapGrid(sea, true);
        OriginSummary.Row last = origins.rows.get(0).get(origins.rows.get(0).size() - 1);
        int days = last.firstDay() + last.days();
        List<byte[]> arrivals = IntStream.range(0, origins.origins.size())
                .mapToObj(origin -> grid.bytes(cell -> {
                    float day = (float) origins.arrival[origin][cell];
                    return Float.isNaN(day) ? NEVER : Math.round((NEVER - 1) * day / days);
                }))
                .toList();
        var years = IntStream.range(0, origins.regions.size())
                .mapToObj(origins::years)
                .toList();
        return new TreeMap<>(Map.of(
                "names",
                origins.origins,
                "threshold",
                origins.threshold,
                "days",
                days,
                "arrivals",
                arrivals,
                "years",
                years.get(0).stream()
                        .map(row -> origins.run.calendar().date(row.firstDay()).year())
                        .toList(),
                "shares",
                years.stream()
                        .map(rows ->
                                rows.stream().map(OriginSummary.Row::shares).toList())
                        .toList()));
    }
}
