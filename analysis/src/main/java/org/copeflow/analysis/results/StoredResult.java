package org.copeflow.analysis.results;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.netcdf.NetcdfInput;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.Region;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.spacetime.Sea;

/** Reads a member's NetCDF result file. */
public final class StoredResult implements AutoCloseable {
    public static final String REGION_MASK = "region_mask";

    /** The variable of a forecast that gives each record's revision of the forcing. */
    public static final String REVISION = "forcing_revision";

    public final ResultMetadata run;
    public final NetcdfInput file;
    private final double[] bounds;
    private IntFunction<OutputRecord.Memory> memory = record -> OutputRecord.Memory.NONE;

    private StoredResult(NetcdfInput file) {
        this.file = file;
        NetcdfVariable abundance = variable(hasAbundance() ? "abundance" : OutputRecord.LATE_STAGES);
        NetcdfVariable time = variable("time");
        if (file.numericAttribute("copeflow_format").length == 0 || time.shape()[0] == 0) {
            throw notAResult(file.path());
        }
        bounds = variable("time_bnds").coordinates();
        run = new ResultMetadata(
                file.textAttribute("member").orElse(""),
                file.textAttribute("species").orElse(""),
                sea(abundance),
                RunCalendar.of(
                        time.textAttribute("calendar").orElse(""),
                        time.textAttribute("units").orElse("").replaceAll("days since | .*$", "")),
                file.textAttribute("summary").orElse("").contains("The forcing is climatological"),
                variable("stage_name").readStrings(),
                abundance.textAttribute("units").orElse(""));
    }

    public static StoredResult open(Path path) {
        NetcdfInput file = NetcdfInput.open(path);
        try {
            return new StoredResult(file);
        } catch (RuntimeException e) {
            file.close();
            throw e;
        }
    }

    /** Lists the Copeflow result files in a directory, sorted by name. */
    public static List<Path> filesIn(Path directory) {
        List<Path> results = new ArrayList<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(directory, "*.nc")) {
            for (Path path : files) {
                try (NetcdfInput file = NetcdfInput.open(path)) {
                    if (file.numericAttribute("copeflow_format").length > 0) {
                        results.add(path);
                    }
                }
            }
        } catch (IOException e) {
            throw new InputException(
                    directory + " is not a directory that can be read; give a run's output directory.", e);
        }
        if (results.isEmpty()) {
            throw new InputException(directory + " holds no results of Copeflow; give a run's output directory.");
        }
        return results.stream().sorted().toList();
    }

    private static InputException notAResult(Path path) {
        return new InputException(
                path + " is not a result of Copeflow with any records; give a MEMBER.nc from a run's output.");
    }

    private NetcdfVariable variable(String name) {
        return file.variable(name).orElseThrow(() -> notAResult(file.path()));
    }

    private Sea sea(NetcdfVariable abundance) {
        if (!abundance.dimensions().contains("lat")) {
            return Sea.everywhere(Grid.station(
                    variable("lat").coordinates()[0], variable("lon").coordinates()[0]));
        }
        double[] lats = variable("lat_bnds").coordinates();
        double[] lons = variable("lon_bnds").coordinates();
        int rows = lats.length / 2;
        int columns = lons.length / 2;
        // Rounding restores the configured edges and steps, so a sample on an edge falls in the same cell.
        DoubleUnaryOperator round = degrees -> Math.rint(1e9 * degrees) / 1e9;
        double south = round.applyAsDouble(lats[0]);
        double west = round.applyAsDouble(lons[0]);
        double latStep = (round.applyAsDouble(lats[lats.length - 1]) - south) / rows;
        double lonStep = (round.applyAsDouble(lons[lons.length - 1]) - west) / columns;
        Grid grid = new Grid(south, west, latStep, lonStep, rows, columns);
        int[] slab = abundance.shape();
        Arrays.fill(slab, 0, slab.length - 2, 1);
        double[] first = abundance.read(new int[slab.length], slab);
        IntStream seaCells = IntStream.range(0, grid.size()).filter(cell -> !Double.isNaN(first[cell]));
        return new Sea(grid, seaCells.toArray());
    }

    /** Whether it has every stage in every cell, which output.variables may have left out. */
    public boolean hasAbundance() {
        return file.variable("abundance").isPresent();
    }

    /** Refuses a result without abundance. The purpose completes "which is needed". */
    public void requireAbundance(String purpose) {
        if (!hasAbundance()) {
            throw new InputException(file.path() + " has no abundance, which is needed " + purpose
                    + "; run it with that among its output.variables.");
        }
    }

    /** The regions that its run was configured with. */
    public List<Region> regions() {
        List<String> names = labels("region");
        if (names.isEmpty()) {
            return List.of();
        }
        double[] masks = variable(REGION_MASK).coordinates();
        Sea sea = run.sea();
        return IntStream.range(0, names.size())
                .mapToObj(region -> new Region(
                        names.get(region),
                        IntStream.range(0, sea.size())
                                .filter(cell -> masks[region * sea.grid().size() + sea.gridCell(cell)] == 1)
                                .toArray()))
                .toList();
    }

    /** The labels of an axis; empty if it has none, or there is no such axis. */
    public List<String> labels(String axis) {
        return file.variable(axis + "_name").map(NetcdfVariable::readStrings).orElse(List.of());
    }

    /** A global attribute's text; empty if it is absent. */
    public String attribute(String name) {
        return file.textAttribute(name).orElse("");
    }

    public boolean isComplete() {
        return file.textAttribute("run_status").orElse("").equals("complete");
    }

    public int recordCount() {
        return bounds.length / 2;
    }

    /** Gives each record, by its index, a place for its summaries. */
    void remember(IntFunction<OutputRecord.Memory> memory) {
        this.memory = memory;
    }

    /** How many records end before its last so many days. */
    int recordsBeforeLast(int days) {
        double last = bounds[bounds.length - 1] - days;
        return (int) IntStream.range(0, recordCount())
                .takeWhile(record -> bounds[2 * record] < bounds[2 * record + 1] && bounds[2 * record + 1] < last)
                .count();
    }

    /** Whether its records have a variable, stored or derived. */
    public boolean has(String variable) {
        return file.variable(variable).isPresent() || (hasAbundance() && OutputRecord.QUANTITIES.contains(variable));
    }

    public Stream<OutputRecord> outputRecords() {
        return IntStream.range(0, recordCount())
                .filter(record -> bounds[2 * record] < bounds[2 * record + 1])
                .mapToObj(this::outputRecord);
    }

    public OutputRecord outputRecord(int record) {
        return new OutputRecord(
                run,
                (int) bounds[2 * record],
                (int) (bounds[2 * record + 1] - bounds[2 * record]),
                name -> file.variable(name).map(variable -> read(variable, record)),
                memory.apply(record));
    }

    private float[] read(NetcdfVariable variable, int record) {
        int[] origin = new int[variable.shape().length];
        int[] shape = variable.shape();
        origin[0] = record;
        shape[0] = 1;
        double[] stored = variable.read(origin, shape);
        Sea sea = run.sea();
        boolean gridded = variable.dimensions().contains("lat");
        float[] values = new float[gridded ? stored.length / sea.grid().size() * sea.size() : stored.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) stored[gridded ? i / sea.size() * sea.grid().size() + sea.gridCell(i % sea.size()) : i];
        }
        return values;
    }

    @Override
    public void close() {
        file.close();
    }
}
