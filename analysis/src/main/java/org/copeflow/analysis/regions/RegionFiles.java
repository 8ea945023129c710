package org.copeflow.analysis.regions;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.tables.CsvFile;

/** Writes the members' regional series, and their yearly means, anomalies and phenology, as CSV. */
public final class RegionFiles {
    public static final List<String> NAMES = List.of("regions.csv", "regions-years.csv");

    private static final String QUANTITIES = String.join(" ", OutputRecord.QUANTITIES);

    private RegionFiles() {}

    public static List<Path> write(List<RegionalSeries> members, Path directory) {
        List<Path> files = NAMES.stream().map(directory::resolve).toList();
        CsvFile.write(
                files.get(0),
                "member region time " + QUANTITIES + " start end",
                rows(
                        members,
                        (series, region) -> series.rows(region).stream()
                                .map(row -> CsvFile.row(
                                        series.time(row),
                                        row.values(),
                                        series.run.calendar().date(row.firstDay()),
                                        series.run.calendar().date(row.end())))));
        CsvFile.write(
                files.get(1),
                "member region year " + QUANTITIES + " " + QUANTITIES.replaceAll("\\w+", "$0_anomaly") + " "
                        + String.join(" ", Phenology.EVENTS),
                rows(
                        members,
                        (series, region) -> RegionYear.all(series, region).stream()
                                .map(year -> CsvFile.row(
                                        year.year(),
                                        year.means(),
                                        year.anomalies(),
                                        year.timing().days()))));
        return files;
    }

    /** The rows of each member and region, after the names of both. */
    public static Stream<List<String>> rows(
            List<RegionalSeries> members, BiFunction<RegionalSeries, Integer, Stream<List<String>>> ofRegion) {
        return members.stream()
                .flatMap(series -> IntStream.range(0, series.regions.size())
                        .boxed()
                        .flatMap(region -> ofRegion.apply(series, region)
                                .map(row -> CsvFile.row(
                                        series.run.member(),
                                        series.regions.get(region).name(),
                                        row))));
    }
}
