package org.copeflow.analysis.regions;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.copeflow.analysis.results.GridFile;
import org.copeflow.analysis.results.RecordCache;
import org.copeflow.analysis.results.ResultMetadata;
import org.copeflow.analysis.results.StoredResult;
import org.copeflow.tables.CsvFile;

/** Writes origins.csv, the matrix of each region's stock by origin in each year, and each member's maps of arrival time. */
public final class OriginFiles {
    public static final String MATRIX = "origins.csv";
    public static final String ARRIVAL_SUFFIX = "-arrival.nc";

    private OriginFiles() {}

    /** Writes the files for those of some results that are tagged. */
    public static List<Path> write(List<Path> results, Path directory, RecordCache cache) {
        List<Path> files = new ArrayList<>();
        List<List<String>> rows = new ArrayList<>();
        Set<String> columns = new LinkedHashSet<>();
        for (Path result : results) {
            try (StoredResult stored = cache.open(result)) {
                OriginSummary.forResult(stored).ifPresent(origins -> {
                    stored.outputRecords().forEach(origins::add);
                    origins.origins.forEach(name -> columns.add("from_" + name));
                    rows.addAll(matrix(origins));
                    files.add(writeArrival(origins, stored, directory));
                });
            }
        }
        if (!files.isEmpty()) {
            CsvFile.write(
                    directory.resolve(MATRIX), "member year region stock " + String.join(" ", columns), rows.stream());
            files.add(directory.resolve(MATRIX));
        }
        return files;
    }

    private static List<List<String>> matrix(OriginSummary origins) {
        List<List<OriginSummary.Row>> years = IntStream.range(0, origins.regions.size())
                .mapToObj(origins::years)
                .toList();
        List<List<String>> rows = new ArrayList<>();
        for (int year = 0; year < years.get(0).size(); year++) {
            for (int region = 0; region < years.size(); region++) {
                OriginSummary.Row row = years.get(region).get(year);
                rows.add(CsvFile.row(
                        origins.run.member(),
                        origins.run.calendar().date(row.firstDay()).year(),
                        origins.regions.get(region).name(),
                        (float) row.total(),
                        row.shares()));
            }
        }
        return rows;
    }

    private static Path writeArrival(OriginSummary origins, StoredResult stored, Path directory) {
        ResultMetadata run = origins.run;
        Path path = directory.resolve(run.member() + ARRIVAL_SUFFIX);
        GridFile.writeProduct(path, run.sea().grid(), "arrival", "Copeflow arrival times of " + run.member(), grid -> {
            grid.copyCautions(List.of(stored));
            grid.declareBoundsDimension();
            grid.declareAxis("origin", "where the animals or their ancestors were at the start", "1", origins.origins);
            grid.declareSpace();
            grid.declareVariable(
                    "arrival_time",
                    "time from " + run.calendar().start() + " to the middle of the first record with a stock of "
                            + origins.threshold + " m-2 from that origin",
                    "d",
                    List.of("origin"),
                    true);
            grid.create();
            int cells = run.sea().size();
            float[] days = new float[origins.origins.size() * cells];
            for (int i = 0; i < days.length; i++) {
                days[i] = (float) origins.arrival[i / cells][i % cells];
            }
            grid.file.write("arrival_time", GridFile.stored(days, run.sea(), true));
        });
        return path;
    }
}
