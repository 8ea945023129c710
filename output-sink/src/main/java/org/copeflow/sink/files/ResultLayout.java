package org.copeflow.sink.files;

import static org.copeflow.netcdf.NetcdfOutput.Type.CHAR;
import static org.copeflow.netcdf.NetcdfOutput.Type.DOUBLE;
import static org.copeflow.netcdf.NetcdfOutput.Type.FLOAT;
import static org.copeflow.netcdf.NetcdfOutput.Type.INT;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.netcdf.NetcdfOutput;
import org.copeflow.schemas.wire.AxisLayout;
import org.copeflow.schemas.wire.ResultHeader;
import org.copeflow.schemas.wire.Schedule;
import org.copeflow.schemas.wire.VariableLayout;
import org.copeflow.spacetime.Grid;

/** Declares a result file's dimensions, variables and attributes, and writes its coordinates. */
final class ResultLayout {
    private static final int FORMAT_VERSION = 1;

    /** Bytes reserved in the header for the attributes that describe the inputs, and for the findings. */
    private static final int HEADER_RESERVE = 32_768;

    private final ResultHeader header;
    private final Grid grid;
    private final NetcdfOutput file;

    /** The values of the variables that have no time axis, which are written once the header is complete. */
    private final Map<String, Object> fixed = new LinkedHashMap<>();

    private ResultLayout(Path path, ResultHeader header, Grid grid) {
        this.header = header;
        this.grid = grid;
        file = new NetcdfOutput(path);
    }

    /** Creates a file with its coordinates and no records. */
    static NetcdfOutput create(Path path, ResultHeader header, Grid grid, List<Path> tables) {
        return new ResultLayout(path, header, grid).create(tables);
    }

    private NetcdfOutput create(List<Path> tables) {

        declareTime();
        header.getAxes().forEach(this::declareAxis);
        declareSpace();
        header.getVariables().forEach(this::declareVariable);
        GlobalAttributes.of(header, grid).forEach(file::globalAttribute);
        if (!tables.isEmpty()) {
            file.globalAttribute(
                    ResultFile.TABLES,
                    tables.stream().map(table -> table.getFileName().toString()).collect(Collectors.joining(" ")));
        }
        file.globalAttribute("copeflow_format", FORMAT_VERSION);
        file.globalAttribute(ResultFile.STATUS, ResultFile.UNFINISHED);
        // A watching run starts with fewer input files than a batch run, but its data must start at the same offset.
        int inputs = header.getProvenance().stream()
                .filter(fact -> fact.getName().startsWith("input_"))
                .mapToInt(fact -> (fact.getText().getBytes(StandardCharsets.UTF_8).length + 3) / 4 * 4)
                .sum();
        file.reserveHeader(Math.max(HEADER_RESERVE / 2, HEADER_RESERVE - inputs));
        file.create();
        fixed.forEach(file::write);
        file.flush();
        return file;
    }

    private void declareTime() {
        Schedule schedule = header.getSchedule();
        file.unlimitedDimension("time");
        file.dimension("bnds", 2);
        file.variable("time", DOUBLE, List.of("time"), "standard_name", "time", "axis", "T");
        file.attribute("time", "units", "days since " + schedule.getStart() + " 00:00:00");
        file.attribute("time", "calendar", schedule.getCalendar());
        declareBounds("time");
    }

    private void declareBounds(String name) {
        file.attribute(name, "bounds", name + "_bnds");
        file.variable(name + "_bnds", DOUBLE, List.of(name, "bnds"));
    }

    private void declareAxis(AxisLayout axis) {
        String name = axis.getName();
        List<String> labels = axis.getLabels();
        file.dimension(name, labels.size() + axis.getValues().size());
        var type = labels.isEmpty() ? DOUBLE : INT;
        file.variable(name, type, List.of(name), "long_name", axis.getDescription(), "units", axis.getUnits());
        if (name.equals("depth")) {
            file.attribute(name, "standard_name", "depth");
            file.attribute(name, "positive", "down");
        }
        if (labels.isEmpty()) {
            fixed.put(
                    name, axis.getValues().stream().mapToDouble(value -> value).toArray());
            return;
        }
        fixed.put(name, IntStream.range(0, labels.size()).toArray());
        int width = labels.stream().mapToInt(String::length).max().orElseThrow();
        char[] text = new char[labels.size() * width];
        for (int i = 0; i < labels.size(); i++) {
            labels.get(i).getChars(0, labels.get(i).length(), text, i * width);
        }
        String names = name + "_name";
        file.dimension(names + "_length", width);
        file.variable(names, CHAR, List.of(name, names + "_length"), "long_name", axis.getDescription());
        // With _Encoding, xarray gives strings instead of bytes.
        file.attribute(names, "_Encoding", "utf-8");
        fixed.put(names, text);
    }

    private void declareSpace() {
        double[] lats = IntStream.range(0, grid.rows()).mapToDouble(grid::lat).toArray();
        double[] lons =
                IntStream.range(0, grid.columns()).mapToDouble(grid::lon).toArray();
        declareCoordinate("lat", "latitude", "degrees_north", "Y", lats, grid.latStep());
        declareCoordinate("lon", "longitude", "degrees_east", "X", lons, grid.lonStep());
        if (!grid.isStation()) {
            file.variable("cell_area", DOUBLE, List.of("lat", "lon"), "standard_name", "cell_area", "units", "m2");
            double[] areas = new double[grid.size()];
            Arrays.setAll(areas, cell -> grid.cellArea(cell / grid.columns()));
            fixed.put("cell_area", areas);
        }
    }

    private void declareCoordinate(
            String name, String standardName, String units, String axis, double[] centres, double step) {
        fixed.put(name, centres);
        if (grid.isStation()) {
            file.variable(name, DOUBLE, List.of(), "standard_name", standardName, "units", units);
            return;
        }
        file.dimension(name, centres.length);
        file.variable(name, DOUBLE, List.of(name), "standard_name", standardName, "units", units, "axis", axis);
        declareBounds(name);
        DoubleStream edges = DoubleStream.of(centres).flatMap(at -> DoubleStream.of(at - step / 2, at + step / 2));
        fixed.put(name + "_bnds", edges.toArray());
    }

    private void declareVariable(VariableLayout variable) {
        List<String> dimensions = new ArrayList<>(List.of("time"));
        dimensions.addAll(variable.getAxes());
        List<String> coordinates = new ArrayList<>();
        header.getAxes().stream()
                .filter(axis -> variable.getAxes().contains(axis.getName())
                        && !axis.getLabels().isEmpty())
                .forEach(axis -> coordinates.add(axis.getName() + "_name"));
        if (variable.getPerCell()) {
            (grid.isStation() ? coordinates : dimensions).addAll(List.of("lat", "lon"));
        }
        String name = variable.getName();
        file.variable(name, FLOAT, dimensions, "long_name", variable.getDescription());
        file.attribute(name, "units", variable.getUnits());
        file.attribute(name, "_FillValue", NetcdfOutput.FILL);
        file.attribute(name, "cell_methods", variable.getCellMethods());
        file.attribute(name, "coverage_content_type", "modelResult");
        if (!coordinates.isEmpty()) {
            file.attribute(name, "coordinates", String.join(" ", coordinates));
        }
        if (variable.getPerCell() && !grid.isStation()) {
            file.attribute(name, "cell_measures", "area: cell_area");
        }
    }
}
