package org.copeflow.analysis.experiments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.analysis.regions.RegionalSeries;
import org.copeflow.analysis.results.GridFile;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.analysis.results.RecordCache;
import org.copeflow.analysis.results.ResultMetadata;
import org.copeflow.analysis.results.StoredResult;
import org.copeflow.files.OutputFiles;
import org.copeflow.netcdf.NetcdfOutput;
import org.copeflow.spacetime.Sea;
import org.copeflow.tables.CsvFile;

/** Writes the median and spread of each species that has several members: as maps, and as regional series. */
public final class EnsembleFiles {
    public static final String DIRECTORY = "ensemble";
    public static final String SERIES = DIRECTORY + "/regions.csv";

    /** The suffixes of the statistics' variables. The standard deviation divides by n - 1. */
    private static final List<String> STATISTICS = List.of("median", "std", "min", "max");

    private static final List<String> METHODS = List.of("median", "standard deviation", "minimum", "maximum");

    private EnsembleFiles() {}

    /** Writes into the run's directory, which holds MEMBER.nc for each of the series. */
    public static List<Path> write(List<RegionalSeries> members, Path directory, RecordCache cache) {
        List<List<RegionalSeries>> ensembles = members.stream()
                .collect(Collectors.groupingBy(member -> member.run.species(), LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .filter(alike -> alike.size() > 1
                        && alike.stream()
                                        .map(member -> member.run.units())
                                        .distinct()
                                        .count()
                                == 1)
                .toList();
        if (ensembles.isEmpty()) {
            return List.of();
        }
        try {
            Files.createDirectories(directory.resolve(DIRECTORY));
        } catch (IOException e) {
            throw OutputFiles.failure(directory.resolve(DIRECTORY), e);
        }
        List<Path> files = new ArrayList<>();
        ensembles.forEach(ensemble -> files.add(writeMaps(ensemble, directory, cache)));
        CsvFile.write(
                directory.resolve(SERIES),
                "species region time quantity members " + String.join(" ", STATISTICS),
                ensembles.stream().flatMap(EnsembleFiles::rows));
        files.add(directory.resolve(SERIES));
        return files;
    }

    /** The {@link #STATISTICS} of some values, which it sorts. */
    private static float[] statistics(double[] values) {
        Arrays.sort(values);
        int n = values.length;
        double mean = 0;
        for (double value : values) {
            mean += value / n;
        }
        double squares = 0;
        for (double value : values) {
            squares += (value - mean) * (value - mean);
        }
        return new float[] {
            (float) ((values[(n - 1) / 2] + values[n / 2]) / 2),
            (float) Math.sqrt(squares / (n - 1)),
            (float) values[0],
            (float) values[n - 1]
        };
    }

    private static Stream<List<String>> rows(List<RegionalSeries> ensemble) {
        RegionalSeries first = ensemble.get(0);
        List<List<String>> rows = new ArrayList<>();
        for (int index = 0; index < first.regions.size(); index++) {
            int region = index;
            List<List<RegionalSeries.Row>> members =
                    ensemble.stream().map(member -> member.rows(region)).toList();
            for (int record = 0; record < members.get(0).size(); record++) {
                for (int quantity = 0; quantity < OutputRecord.QUANTITIES.size(); quantity++) {
                    double[] values = new double[members.size()];
                    for (int member = 0; member < values.length; member++) {
                        values[member] =
                                members.get(member).get(record).values().get(quantity);
                    }
                    float[] found = statistics(values);
                    rows.add(CsvFile.row(
                            first.run.species(),
                            first.regions.get(region).name(),
                            first.time(members.get(0).get(record)),
                            OutputRecord.QUANTITIES.get(quantity),
                            values.length,
                            found[0],
                            found[1],
                            found[2],
                            found[3]));
                }
            }
        }
        return rows.stream();
    }

    private static Path writeMaps(List<RegionalSeries> ensemble, Path directory, RecordCache cache) {
        ResultMetadata run = ensemble.get(0).run;
        Path path = directory.resolve(DIRECTORY).resolve(run.species().replaceAll("[^\\w-]", "_") + ".nc");
        List<StoredResult> members = new ArrayList<>();
        try {
            ensemble.forEach(member -> members.add(cache.open(directory.resolve(member.run.member() + ".nc"))));
            GridFile.writeProduct(path, run.sea().grid(), "ensemble", "Copeflow ensemble of " + run.species(), grid -> {
                declareMaps(grid, members);
                grid.file.close();
                fill(path, grid.path, members, cache);
            });
            cache.spares.noteWritten(path, members.get(0).recordCount());
        } finally {
            members.forEach(StoredResult::close);
        }
        return path;
    }

    private static List<String> quantities(StoredResult member) {
        return member.hasAbundance() ? OutputRecord.QUANTITIES : List.of(OutputRecord.LATE_STAGES);
    }

    private static void declareMaps(GridFile grid, List<StoredResult> members) {
        StoredResult first = members.get(0);
        grid.file.globalAttribute(
                "members", members.stream().map(member -> member.run.member()).collect(Collectors.joining(" ")));
        grid.copyCautions(members);
        grid.declareTime(first.run.calendar());
        grid.declareSpace();
        for (String quantity : quantities(first)) {
            for (int s = 0; s < STATISTICS.size(); s++) {
                String name = quantity + "_" + STATISTICS.get(s);
                grid.declareVariable(
                        name,
                        METHODS.get(s) + " across members of " + OutputRecord.describe(quantity),
                        first.run.units(),
                        List.of("time"),
                        true);
                grid.file.attribute(name, "cell_methods", "time: mean");
            }
        }
        grid.create();
    }

    private static void fill(Path path, Path partial, List<StoredResult> members, RecordCache cache) {
        int records = members.get(0).recordCount();
        int reused = cache.spares.reuse(path, partial, records, (file, record) -> writeRecord(file, record, members));
        try (NetcdfOutput file = NetcdfOutput.append(partial)) {
            IntStream.range(reused, records).forEach(record -> writeRecord(file, record, members));
        }
        cache.spares.retire(path, cache.spares.standing(path));
    }

    private static void writeRecord(NetcdfOutput file, int record, List<StoredResult> members) {
        StoredResult first = members.get(0);
        Sea sea = first.run.sea();
        List<String> quantities = quantities(first);
        // As [member][quantity][cell]. Each member's other variables are let go as soon as it is read.
        List<List<float[]>> values = members.stream()
                .map(member -> member.outputRecord(record))
                .map(own -> quantities.stream()
                        .map(quantity -> own.values(quantity).orElseThrow())
                        .toList())
                .toList();
        for (int quantity = 0; quantity < quantities.size(); quantity++) {
            float[][] maps = maps(values, quantity, sea.size());
            for (int s = 0; s < maps.length; s++) {
                file.writeRecord(
                        quantities.get(quantity) + "_" + STATISTICS.get(s),
                        record,
                        GridFile.stored(maps[s], sea, true));
            }
        }
        GridFile.writeTime(file, record, first.outputRecord(record));
    }

    /** One quantity's statistics, as [statistic][cell]. */
    private static float[][] maps(List<List<float[]>> members, int quantity, int cells) {
        float[][] maps = new float[STATISTICS.size()][cells];
        double[] values = new double[members.size()];
        for (int cell = 0; cell < cells; cell++) {
            for (int member = 0; member < values.length; member++) {
                values[member] = members.get(member).get(quantity)[cell];
            }
            float[] found = statistics(values);
            for (int s = 0; s < found.length; s++) {
                maps[s][cell] = found[s];
            }
        }
        return maps;
    }
}
