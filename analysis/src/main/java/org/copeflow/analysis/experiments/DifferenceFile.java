package org.copeflow.analysis.experiments;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.copeflow.analysis.results.GridFile;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.analysis.results.StoredResult;
import org.copeflow.netcdf.NetcdfVariable;

/** Writes B minus A as NetCDF, for every variable that both results have with the same unit and axes. */
public final class DifferenceFile {
    private static final Set<String> SHARED_AXES = Set.of("time", "lat", "lon");

    private DifferenceFile() {}

    public static void write(Difference difference, Path path) {
        StoredResult a = difference.a;
        StoredResult b = difference.b;
        List<NetcdfVariable> variables = b.file.variables().stream()
                .filter(each -> isComparable(difference, each))
                .toList();
        Map<String, Boolean> perCell = new LinkedHashMap<>(Map.of(OutputRecord.LATE_STAGES, true));
        variables.forEach(each -> perCell.put(each.name(), isPerCell(each)));
        String title = "Copeflow difference: " + b.run.member() + " minus " + a.run.member();
        GridFile.writeProduct(path, difference.sea.grid(), "difference", title, grid -> {
            grid.file.globalAttribute("a", a.file.path().toString());
            grid.file.globalAttribute("b", b.file.path().toString());
            grid.file.globalAttribute(
                    "summary",
                    String.join(
                            " ",
                            Stream.concat(Stream.of("Every variable is B minus A."), difference.notes().stream())
                                    .toList()));
            grid.copyCautions(List.of(a, b));
            declare(grid, difference, variables);
            int[] index = {0};
            difference.overlap.forEach((ofA, ofB) -> {
                perCell.forEach((name, byCell) -> {
                    float[] before = ofA.values(name).orElseThrow();
                    float[] change = ofB.values(name).orElseThrow().clone();
                    for (int i = 0; i < change.length; i++) {
                        change[i] -= before[i];
                    }
                    grid.file.writeRecord(name, index[0], GridFile.stored(change, difference.sea, byCell));
                });
                GridFile.writeTime(grid.file, index[0]++, ofB);
            });
        });
    }

    private static boolean isPerCell(NetcdfVariable variable) {
        return variable.dimensions().contains("lat")
                || variable.attributeWords("coordinates").contains("lat");
    }

    private static boolean isComparable(Difference difference, NetcdfVariable ofB) {
        return ofB.hasAttribute("cell_methods")
                && !ofB.name().equals(OutputRecord.LATE_STAGES)
                && (isPerCell(ofB) || difference.overlap.sameSea)
                && difference
                        .a
                        .file
                        .variable(ofB.name())
                        .filter(ofA -> ofA.dimensions().equals(ofB.dimensions())
                                && ofA.textAttribute("units").equals(ofB.textAttribute("units")))
                        .isPresent()
                && ownAxes(ofB)
                        .allMatch(axis -> difference.a.labels(axis).equals(difference.b.labels(axis))
                                && Arrays.equals(
                                        axis(difference.a, axis).coordinates(),
                                        axis(difference.b, axis).coordinates()));
    }

    private static Stream<String> ownAxes(NetcdfVariable variable) {
        return variable.dimensions().stream().filter(name -> !SHARED_AXES.contains(name));
    }

    private static NetcdfVariable axis(StoredResult result, String name) {
        return result.file.variable(name).orElseThrow();
    }

    private static void declare(GridFile grid, Difference difference, List<NetcdfVariable> variables) {
        StoredResult b = difference.b;
        grid.declareTime(b.run.calendar());
        variables.stream().flatMap(DifferenceFile::ownAxes).distinct().forEach(name -> {
            NetcdfVariable axis = axis(b, name);
            if (b.labels(name).isEmpty()) {
                grid.declareAxis(name, text(axis, "long_name"), text(axis, "units"), axis.coordinates());
            } else {
                grid.declareAxis(name, text(axis, "long_name"), text(axis, "units"), b.labels(name));
            }
        });
        grid.declareSpace();
        String late = OutputRecord.LATE_STAGES;
        grid.declareVariable(late, "change in " + OutputRecord.describe(late), b.run.units(), List.of("time"), true);
        grid.file.attribute(late, "cell_methods", "time: mean");
        for (NetcdfVariable each : variables) {
            List<String> axes = Stream.concat(Stream.of("time"), ownAxes(each)).toList();
            grid.declareVariable(
                    each.name(), "change in " + text(each, "long_name"), text(each, "units"), axes, isPerCell(each));
            grid.file.attribute(each.name(), "cell_methods", text(each, "cell_methods"));
        }
        grid.create();
    }

    private static String text(NetcdfVariable variable, String attribute) {
        return variable.textAttribute(attribute).orElse("");
    }
}
