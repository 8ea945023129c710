package org.copeflow.producer.gridded.geometry;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.producer.gridded.variable.Axes;
import org.copeflow.producer.gridded.variable.FieldNames;
import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.regrid.Positions;
import org.copeflow.producer.series.Interpretation;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.NetcdfFiles;
import org.copeflow.producer.settings.Quantity;
import org.copeflow.producer.settings.Quantity.Conversion;
import org.jspecify.annotations.Nullable;

/** The positions of a field's points and the depths of its levels. Files with the same grid signature share one. */
public final class FieldGeometry {
    public final List<Object> signature;
    public final Positions positions;
    public final Mesh mesh;
    public final int levels;

    /** The vertical coordinate's depths in m, in the file's order; empty if it has none in a unit of length. */
    public final double[] axisDepths;

    /** For each level of the file, the matching level of the mesh. Empty if they cannot be matched. */
    public final List<Integer> meshLevels;

    /** Depths that vary from point to point; null if the levels are flat, or the {@code levels} setting is given. */
    public final @Nullable LevelDepths levelDepths;

    public final int topLevel;

    public final Interpretation interpretation;

    public FieldGeometry(FieldVariable field, List<Object> signature) {
        this.signature = signature;
        MeshFinder finder = new MeshFinder(field);
        positions = finder.positions;
        mesh = finder.mesh;
        levels = field.levels();
        double[] ofFile = statedDepths(field);
        double[] ofMesh = (field.depthDimension().equals("depthw")
                        ? mesh.profile("gdepw_1d", "gdepw_0")
                        : mesh.profile("gdept_1d", "gdept_0", "nav_lev"))
                .orElse(new double[0]);
        meshLevels = meshLevels(ofFile, ofMesh);
        axisDepths = ofFile.length == 0 && ofMesh.length == levels && ofMesh[0] % 1 != 0 ? ofMesh : ofFile;
        NetcdfFiles.Levels setting = field.settings.layout().levels();
        levelDepths = levels < 2 || setting != null || !field.role.changesWithTime()
                ? null
                : SigmaLevels.of(field, mesh)
                        .map(LevelDepths.class::cast)
                        .or(() -> MeshLevels.of(field, mesh, meshLevels))
                        .or(() -> ThicknessLevels.of(field, ofFile))
                        .orElse(null);
        topLevel = topLevel(field);
        if (levels > 1
                && axisDepths.length == 0
                && levelDepths == null
                && field.role.changesWithTime()
                && (setting == null || setting == NetcdfFiles.Levels.STATED)) {
            throw new InputException(field.place() + ": its vertical coordinate "
                    + field.depthDimension()
                    + " is not in m, cm or km. Give it depths and units or, in "
                    + field.role.table() + ", set mesh to a file that has them, or levels = \"top\".");
        }
        if (field.role == FieldRole.PAR && levels > 1 && setting == null) {
            throw new InputException(field.place()
                    + " is light at several depths, and the models need it at the surface. In " + field.role.table()
                    + ", set levels to \"top\"; or to \"stated\", to take it at domain.surface_depth.");
        }
        interpretation = FieldAssumptions.of(field, this);
    }

    /** Finds a mooring's sensor depths, which may be a separate variable that is repeated for each record. */
    private static Optional<NetcdfVariable> sensorDepths(FieldVariable field) {
        String dimension = field.depthDimension();
        int levels = field.levels();
        return field.file.variables().stream()
                .filter(each -> FieldNames.names(each).anyMatch(name -> name.matches("(?i)dept?h"))
                        && each.isNumeric()
                        && each.shape().length > 0
                        && each.shape().length <= 2
                        && each.dimensions().indexOf(dimension) == each.shape().length - 1)
                .filter(each -> {
                    double[] depths = each.coordinates();
                    return IntStream.range(0, depths.length).allMatch(i -> depths[i] == depths[i % levels]);
                })
                .findFirst();
    }

    private static double[] statedDepths(FieldVariable field) {
        Optional<NetcdfVariable> axis = field.depthCoordinate()
                .or(() -> sensorDepths(field))
                .or(() -> field.variable.attributeWords("coordinates").stream()
                        .flatMap(name -> field.file.variable(name).stream())
                        .filter(each -> each.shape().length == 0 && Axes.Kind.DEPTH.isName(each.name()))
                        .findFirst());
        Conversion toMetres = axis.flatMap(each -> each.textAttribute("units"))
                .flatMap(Quantity.LENGTH::conversionFrom)
                .orElse(null);
        if (toMetres == null) {
            return new double[0];
        }
        double[] values = DoubleStream.of(axis.orElseThrow().coordinates())
                .limit(field.levels())
                .map(toMetres::apply)
                .toArray();
        // All the levels of an ocean field lie below the surface, whichever way the axis points.
        double sign = DoubleStream.of(values).sum() < 0 ? -1 : 1;
        return DoubleStream.of(values).map(value -> sign * value).toArray();
    }

    /** Matches the file's levels to the mesh's by depth, since a file may hold only some of them. */
    private List<Integer> meshLevels(double[] ofFile, double[] ofMesh) {
        int count =
                mesh.find("tmask", "e3t_0", "e3t").map(Mesh.Variable::levels).orElse(ofMesh.length);
        if ((count == levels && (ofFile.length < 2 || ofFile[0] < ofFile[1])) || (levels == 1 && ofFile.length == 0)) {
            return IntStream.range(0, levels).boxed().toList();
        }
        List<Integer> matched = DoubleStream.of(ofFile)
                .boxed()
                .flatMap(depth -> IntStream.range(0, ofMesh.length)
                        .filter(k -> Math.abs(ofMesh[k] - depth) <= 0.01 + 0.002 * depth)
                        .limit(1)
                        .boxed())
                .toList();
        return matched.size() == levels
                        && matched.equals(matched.stream().sorted().toList())
                ? matched
                : List.of();
    }

    private int topLevel(FieldVariable field) {
        if (axisDepths.length == levels) {
            return IntStream.range(0, levels)
                    .reduce((a, b) -> axisDepths[b] < axisDepths[a] ? b : a)
                    .orElse(0);
        }
        // Sigma rises from -1 to 0 at the surface. ROMS counts from the bottom, and other models from the top.
        double[] values =
                field.depthCoordinate().map(NetcdfVariable::coordinates).orElse(new double[0]);
        boolean rises = field.depthDimension().startsWith("s_");
        if (values.length > 0 && values[0] < 0) {
            rises = values[0] < values[values.length - 1];
        }
        return rises ? levels - 1 : 0;
    }

    /** The mesh's land mask, unless its levels cannot be matched with the file's. */
    public Optional<Mesh.Variable> mask() {
        return mesh.mask().filter(mask -> !meshLevels.isEmpty() || mask.name().equals("mask_rho"));
    }
}
