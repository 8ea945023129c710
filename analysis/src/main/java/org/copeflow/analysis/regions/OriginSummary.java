package org.copeflow.analysis.regions;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.analysis.results.ResultMetadata;
import org.copeflow.analysis.results.StoredResult;
import org.copeflow.spacetime.Region;
import org.jspecify.annotations.Nullable;

/** Accumulates a tagged member's results: when each origin's animals reach each cell, and their share of each region's stock. */
public final class OriginSummary {
    public static final String STOCK = "stock_by_origin";

    /** The attribute of a result that holds the stock per m2 which counts as an arrival. */
    public static final String THRESHOLD = "arrival_density";

    /** One region's stock in one record, as its mean density from each origin. */
    public record Row(int firstDay, int days, List<Float> stocks) {
        public double total() {
            return stocks.stream().mapToDouble(stock -> stock).sum();
        }

        /** Each origin's share; null where the region is empty. */
        public List<@Nullable Float> shares() {
            List<@Nullable Float> shares = new ArrayList<>();
            stocks.forEach(stock -> shares.add(total() > 0 ? (float) (stock / total()) : null));
            return shares;
        }
    }

    public final ResultMetadata run;
    public final List<Region> regions;
    public final List<String> origins;
    public final double threshold;

    /** By origin and sea cell, the middle of the first record that reaches the threshold, in days since the start; else NaN. */
    public final double[][] arrival;

    /** By region, then record. */
    public final List<List<Row>> rows;

    private final double[] areas;
    private final String summaryKey;

    public OriginSummary(ResultMetadata run, List<Region> regions, List<String> origins, double threshold) {
        this.run = run;
        this.regions = regions;
        this.origins = origins;
        this.threshold = threshold;
        areas = run.sea().areas();
        summaryKey = "origins in regions " + Region.digest(regions);
        arrival = new double[origins.size()][areas.length];
        Stream.of(arrival).forEach(days -> Arrays.fill(days, Double.NaN));
        rows = regions.stream().<List<Row>>map(region -> new ArrayList<>()).toList();
    }

    /** An empty summary for a result, if it is tagged. */
    public static Optional<OriginSummary> forResult(StoredResult stored) {
        return stored.file
                .variable(STOCK)
                .filter(unused -> !stored.attribute(THRESHOLD).isEmpty())
                .map(unused -> new OriginSummary(
                        stored.run,
                        stored.regions(),
                        stored.labels("origin"),
                        Double.parseDouble(stored.attribute(THRESHOLD))));
    }

    public void add(OutputRecord record) {
        record.addTo("arrival at " + threshold, arrival, () -> {
            float[] stock = record.values(STOCK).orElseThrow();
            for (int i = 0; i < stock.length; i++) {
                double[] days = arrival[i / areas.length];
                if (Double.isNaN(days[i % areas.length]) && stock[i] >= threshold) {
                    days[i % areas.length] = record.firstDay + record.days / 2.0;
                }
            }
        });
        double[] means = record.summary(
                summaryKey,
                () -> regions.stream()
                        .map(region -> region.means(record.values(STOCK).orElseThrow(), areas))
                        .map(OutputRecord::widened)
                        .flatMapToDouble(DoubleStream::of)
                        .toArray());
        for (int region = 0; region < regions.size(); region++) {
            List<Float> stocks = Arrays.stream(means, region * origins.size(), (region + 1) * origins.size())
                    .mapToObj(mean -> (float) mean)
                    .toList();
            rows.get(region).add(new Row(record.firstDay, record.days, stocks));
        }
    }

    /** A region's mean stock over each calendar year, or the part of it that was run. */
    public List<Row> years(int region) {
        return rows.get(region).stream()
                .collect(Collectors.groupingBy(
                        row -> run.calendar().date(row.firstDay()).year(), TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(year -> {
                    int days = year.stream().mapToInt(Row::days).sum();
                    return new Row(
                            year.get(0).firstDay(),
                            days,
                            IntStream.range(0, origins.size())
                                    .mapToObj(origin -> (float) (year.stream()
                                                    .mapToDouble(row -> (double)
                                                                    row.stocks().get(origin)
                                                            * row.days())
                                                    .sum()
                                            / days))
                                    .toList());
                })
                .toList();
    }
}
