package org.copeflow.sink.files;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.copeflow.analysis.results.GridFile;
import org.copeflow.analysis.results.StoredResult;
import org.copeflow.netcdf.NetcdfOutput;
import org.copeflow.schemas.wire.AxisLayout;
import org.copeflow.schemas.wire.ResultHeader;
import org.copeflow.schemas.wire.VariableLayout;
import org.copeflow.spacetime.Region;
import org.copeflow.spacetime.Sea;
import org.copeflow.streaming.StreamHeaders;

/** Declares a result file's dimensions, variables and attributes, and writes its coordinates. */
record ResultLayout(
        ResultHeader header, Sea sea, List<Region> regions, List<Path> tables, Optional<Revisions> revisions) {
    private static final int FORMAT_VERSION = 1;

    /** Bytes reserved in the header for the attributes that describe the inputs, and for the findings. */
    private static final int HEADER_RESERVE = 32_768;

    /** A forecast's records stay in place until its list of revisions outgrows this, after ten years of daily ones. */
    private static final int FORECAST_HEADER_BLOCK = 256 << 10;

    /** Creates a file with its coordinates and no records. */
    NetcdfOutput create(Path path) {
        GridFile grid = new GridFile(path, sea.grid());
        NetcdfOutput file = grid.file;
        grid.declareTime(StreamHeaders.calendar(header.getSchedule()));
        header.getAxes().forEach(axis -> declare(grid, axis));
        grid.declareSpace();
        grid.declareRegions(regions, sea);
        for (VariableLayout variable : header.getVariables()) {
            List<String> axes = Stream.concat(Stream.of("time"), variable.getAxes().stream())
                    .toList();
            grid.declareVariable(
                    variable.getName(), variable.getDescription(), variable.getUnits(), axes, variable.getPerCell());
            file.attribute(variable.getName(), "cell_methods", variable.getCellMethods());
        }
        GlobalAttributes.of(header, sea.grid()).forEach(file::globalAttribute);
        revisions.ifPresent(known -> {
            file.variable(
                    StoredResult.REVISION,
                    NetcdfOutput.Type.INT,
                    List.of("time"),
                    "long_name",
                    "the revision of the forcing that the record was stepped on",
                    "units",
                    "1",
                    "comment",
                    "The global attribute forcing_revisions lists them.");
            file.globalAttribute("forcing_revisions", known.description());
        });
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
        if (revisions.isPresent()) {
            file.reserveHeader(HEADER_RESERVE, FORECAST_HEADER_BLOCK);
        } else {
            file.reserveHeader(Math.max(HEADER_RESERVE / 2, HEADER_RESERVE - inputs));
        }
        grid.create();
        return file;
    }

    private static void declare(GridFile grid, AxisLayout axis) {
        if (axis.getLabels().isEmpty()) {
            grid.declareAxis(
                    axis.getName(),
                    axis.getDescription(),
                    axis.getUnits(),
                    axis.getValues().stream().mapToDouble(value -> value).toArray());
        } else {
            grid.declareAxis(axis.getName(), axis.getDescription(), axis.getUnits(), axis.getLabels());
        }
    }
}
