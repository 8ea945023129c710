package org.copeflow.analysis.experiments;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.copeflow.analysis.regions.Phenology;
import org.copeflow.analysis.regions.RegionFiles;
import org.copeflow.analysis.regions.RegionalSeries;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.tables.CsvFile;

/** Collects differences as rows of CSV: regional series, shifts in timing and ranges. A row's member is B's. */
public final class DifferenceTables {
    public static final List<String> NAMES =
            List.of("difference-regions.csv", "difference-timing.csv", "difference-range.csv");

    private final List<List<String>> series = new ArrayList<>();
    private final List<List<String>> timing = new ArrayList<>();
    private final List<List<String>> ranges = new ArrayList<>();

    public void add(Difference difference) {
        List<RegionalSeries> ofB = List.of(difference.seriesB);
        RegionFiles.rows(ofB, (after, region) -> {
                    List<RegionalSeries.Row> rowsA = difference.seriesA.rows(region);
                    List<RegionalSeries.Row> rowsB = after.rows(region);
                    return IntStream.range(0, rowsB.size())
                            .mapToObj(i -> row(
                                    after.time(rowsB.get(i)),
                                    rowsA.get(i).values(),
                                    rowsB.get(i).values()));
                })
                .forEach(series::add);
        RegionFiles.rows(
                        ofB,
                        (after, region) -> difference.timingShifts(region).entrySet().stream()
                                .map(year -> CsvFile.row(year.getKey(), year.getValue())))
                .forEach(timing::add);
        difference.range().ifPresent(shift -> {
            ranges.add(row(difference.b.run.member(), "A", shift.threshold(), shift.before()));
            ranges.add(row(difference.b.run.member(), "B", shift.threshold(), shift.after()));
        });
    }

    private static List<String> row(String time, List<Float> before, List<Float> after) {
        return CsvFile.row(
                time,
                IntStream.range(0, after.size())
                        .mapToObj(i -> after.get(i) - before.get(i))
                        .toList(),
                before,
                after);
    }

    private static List<String> row(String member, String run, double threshold, RangeShift.Range range) {
        return CsvFile.row(
                member,
                run,
                (float) threshold,
                Math.round(range.areaKm2()),
                range.southernEdge(),
                range.centre(),
                range.northernEdge());
    }

    public List<Path> write(Path directory) {
        List<Path> files = NAMES.stream().map(directory::resolve).toList();
        String quantities = String.join(" ", OutputRecord.QUANTITIES);
        CsvFile.write(
                files.get(0),
                "member region time " + quantities + " " + quantities.replaceAll("\\w+", "$0_a") + " "
                        + quantities.replaceAll("\\w+", "$0_b"),
                series.stream());
        CsvFile.write(
                files.get(1),
                "member region year " + String.join(" ", Phenology.EVENTS).replace("_day", "_shift"),
                timing.stream());
        CsvFile.write(
                files.get(2), "member run threshold area_km2 southern_edge centre northern_edge", ranges.stream());
        return files;
    }
}
