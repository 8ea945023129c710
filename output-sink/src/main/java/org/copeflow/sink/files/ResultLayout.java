package org.copeflow.sink.files;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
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
    private static final int ROOM = 32_768;

    private final ResultHeader header;
    private final Grid grid;
    private final NetcdfOutput file;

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
        Map<String, Object> fixed = new LinkedHashMap<>();
        declareTime();
        header.getAxes().forEach(axis -> declareAxis(axis, fixed));
        declareSpace(fixed);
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
        file.reserveHeader(Math.max(ROOM / 2, ROOM - inputs));
        file.create();
        fixed.forEach(file::write);
        file.flush();
        return file;
    }

    private void declareTime() {
        Schedule schedule = header.getSchedule();
        file.unlimitedDimension("time");
        file.dimension("bnds", 2);
        file.variable(
                "time",
                NetcdfOutput.Type.DOUBLE,
                List.of("time"),
                "standard_name",
                "time",
                "axis",
                "T",
                "units",
                "days since " + schedule.getStart() + " 00:00:00",
                "calendar",
                schedule.getCalendar(),
                "bounds",
                "time_bnds");
        file.variable("time_bnds", NetcdfOutput.Type.DOUBLE, List.of("time", "bnds"));
    }

    private void declareAxis(AxisLayout axis, Map<String, Object> fixed) {
        String name = axis.getName();
        List<String> labels = axis.getLabels();
        file.dimension(name, labels.size() + axis.getValues().size());
        file.variable(
                name,
                labels.isEmpty() ? NetcdfOutput.Type.DOUBLE : NetcdfOutput.Type.INT,
                List.of(name),
                "long_name",
                axis.getDescription(),
                "units",
                axis.getUnits());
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
        file.dimension(name + "_name_length", width);
        // With _Encoding, xarray gives strings instead of bytes.
        file.variable(
                name + "_name",
                NetcdfOutput.Type.CHAR,
                List.of(name, name + "_name_length"),
                "long_name",
                axis.getDescription(),
                "_Encoding",
                "utf-8");
        fixed.put(name + "_name", text);
    }

    private void declareSpace(Map<String, Object> fixed) {
        declareCoordinate(
                "lat",
                "latitude",
                "degrees_north",
                "Y",
                IntStream.range(0, grid.rows()).mapToDouble(grid::lat).toArray(),
                grid.latStep(),
                fixed);
        declareCoordinate(
                "lon",
                "longitude",
                "degrees_east",
                "X",
                IntStream.range(0, grid.columns()).mapToDouble(grid::lon).toArray(),
                grid.lonStep(),
                fixed);
        if (!grid.isStation()) {
            file.variable(
                    "cell_area",
                    NetcdfOutput.Type.DOUBLE,
                    List.of("lat", "lon"),
                    "standard_name",
                    "cell_area",
                    "units",
                    "m2");
            fixed.put(
                    "cell_area",
                    IntStream.range(0, grid.size())
                            .mapToDouble(cell -> grid.cellArea(cell / grid.columns()))
                            .toArray());
        }
    }

    private void declareCoordinate(
            String name,
            String standardName,
            String units,
            String axis,
            double[] centres,
            double step,
            Map<String, Object> fixed) {
        fixed.put(name, centres);
        if (grid.isStation()) {
            file.variable(name, NetcdfOutput.Type.DOUBLE, List.of(), "standard_name", standardName, "units", units);
            return;
        }
        file.dimension(name, centres.length);
        file.variable(
                name,
                NetcdfOutput.Type.DOUBLE,
                List.of(name),
                "standard_name",
                standardName,
                "units",
                units,
                "axis",
                axis,
                "bounds",
                name + "_bnds");
        file.variable(name + "_bnds", NetcdfOutput.Type.DOUBLE, List.of(name, "bnds"));
        fixed.put(
                name + "_bnds",
                DoubleStream.of(centres)
                        .flatMap(centre -> DoubleStream.of(centre - step / 2, centre + step / 2))
                        .toArray());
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
        file.variable(
                name,
                NetcdfOutput.Type.FLOAT,
                dimensions,
                "long_name",
                variable.getDescription(),
                "units",
                variable.getUnits(),
                "_FillValue",
                NetcdfOutput.FILL,
                "cell_methods",
                variable.getCellMethods(),
                "coverage_content_type",
                "modelResult");
        if (!coordinates.isEmpty()) {
            file.attribute(name, "coordinates", String.join(" ", coordinates));
        }
        if (variable.getPerCell() && !grid.isStation()) {
            file.attribute(name, "cell_measures", "area: cell_area");
        }
    }
}
