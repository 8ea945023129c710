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

/** Where the points and levels of a field lie. Files with the same signature share one. */
public final class FieldGeometry {
    public final List<Object> signature;
    public final Positions positions;
    public final Mesh mesh;
    public final int levels;

    /** Metres down by the file's vertical coordinate, in its order; empty if it has none in metres. */
    public final double[] stated;

    /** By level of the file: the mesh's. Empty if that cannot be told. */
    public final List<Integer> meshLevels;

    /** Null if the levels are flat, or the user has said where they lie. */
    public final @Nullable LevelDepths columns;

    public final int topLevel;

    public final Interpretation interpretation;

    public FieldGeometry(FieldVariable layout, List<Object> signature) {
        this.signature = signature;
        MeshFinder finder = new MeshFinder(layout);
        positions = finder.positions;
        mesh = finder.mesh;
        levels = layout.axes.length(Axes.Kind.DEPTH);
        double[] own = statedDepths(layout);
        double[] ofMesh = mesh.profile(
                        layout.axes.dimensionName(Axes.Kind.DEPTH).equals("depthw")
                                ? new String[] {"gdepw_1d", "gdepw_0"}
                                : new String[] {"gdept_1d", "gdept_0", "nav_lev"})
                .orElse(new double[0]);
        meshLevels = meshLevels(own, ofMesh);
        stated = own.length == 0 && ofMesh.length == levels && ofMesh[0] % 1 != 0 ? ofMesh : own;
        NetcdfFiles.Levels set = layout.settings.layout().levels();
        columns = levels < 2 || set != null || !layout.role.changesWithTime()
                ? null
                : SigmaLevels.of(layout, mesh)
                        .map(LevelDepths.class::cast)
                        .or(() -> MeshLevels.of(layout, mesh, meshLevels))
                        .or(() -> ThicknessLevels.of(layout, own))
                        .orElse(null);
        topLevel = topLevel(layout);
        if (levels > 1
                && stated.length == 0
                && columns == null
                && layout.role.changesWithTime()
                && (set == null || set == NetcdfFiles.Levels.STATED)) {
            throw new InputException(layout.place() + ": its vertical coordinate "
                    + layout.axes.dimensionName(Axes.Kind.DEPTH)
                    + " is not in m, cm or km. Give it depths and units or, in "
                    + layout.role.table() + ", set mesh to a file that has them, or levels = \"top\".");
        }
        if (layout.role == FieldRole.PAR && levels > 1 && set == null) {
            throw new InputException(layout.place()
                    + " is light at several depths, and the models need it at the surface. In " + layout.role.table()
                    + ", set levels to \"top\"; or to \"stated\", to take it at domain.surface_depth.");
        }
        interpretation = FieldAssumptions.of(layout, this);
    }

    /** A mooring's depths may be a variable of their own, repeated for each record. */
    private static Optional<NetcdfVariable> sensorDepths(FieldVariable layout) {
        String dimension = layout.axes.dimensionName(Axes.Kind.DEPTH);
        int levels = layout.axes.length(Axes.Kind.DEPTH);
        return layout.file.variables().stream()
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

    private static double[] statedDepths(FieldVariable layout) {
        Optional<NetcdfVariable> axis = layout.axes
                .coordinate(Axes.Kind.DEPTH)
                .or(() -> sensorDepths(layout))
                .or(() -> layout.variable.words("coordinates").stream()
                        .flatMap(name -> layout.file.variable(name).stream())
                        .filter(each -> each.shape().length == 0 && Axes.Kind.DEPTH.isName(each.name()))
                        .findFirst());
        Conversion toMetres = axis.flatMap(each -> each.text("units"))
                .flatMap(Quantity.LENGTH::conversionFrom)
                .orElse(null);
        if (toMetres == null) {
            return new double[0];
        }
        double[] values = DoubleStream.of(axis.orElseThrow().coordinates())
                .limit(layout.axes.length(Axes.Kind.DEPTH))
                .map(toMetres::apply)
                .toArray();
        // All the levels of an ocean field lie below the surface, whichever way the axis points.
        double sign = DoubleStream.of(values).sum() < 0 ? -1 : 1;
        return DoubleStream.of(values).map(value -> sign * value).toArray();
    }

    /** A file may hold only some of the mesh's levels. */
    private List<Integer> meshLevels(double[] own, double[] ofMesh) {
        int count = mesh.find("tmask", "e3t_0", "e3t").map(Mesh.Layered::levels).orElse(ofMesh.length);
        if ((count == levels && (own.length < 2 || own[0] < own[1])) || (levels == 1 && own.length == 0)) {
            return IntStream.range(0, levels).boxed().toList();
        }
        List<Integer> matched = DoubleStream.of(own)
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

    private int topLevel(FieldVariable layout) {
        if (stated.length == levels) {
            return IntStream.range(0, levels)
                    .reduce((a, b) -> stated[b] < stated[a] ? b : a)
                    .orElse(0);
        }
        // Sigma rises from -1 to 0 at the surface. ROMS counts from the bottom, and other models from the top.
        double[] values = layout.axes
                .coordinate(Axes.Kind.DEPTH)
                .map(NetcdfVariable::coordinates)
                .orElse(new double[0]);
        boolean rises = layout.axes.dimensionName(Axes.Kind.DEPTH).startsWith("s_");
        if (values.length > 0 && values[0] < 0) {
            rises = values[0] < values[values.length - 1];
        }
        return rises ? levels - 1 : 0;
    }

    /** The mesh's mask, unless it has levels that cannot be matched with the file's. */
    public Optional<Mesh.Layered> mask() {
        return mesh.mask().filter(mask -> !meshLevels.isEmpty() || mask.name().equals("mask_rho"));
    }
}
