package org.copeflow.producer.gridded.geometry;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.netcdf.NetcdfInput;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.regrid.IndexRange;
import org.copeflow.producer.regrid.Window;

/** An ocean model's grid variables (land mask, level depths, thicknesses), from a field's file and its mesh files. */
public final class Mesh {
    /** The number of wet levels in a sea column if the mask is two-dimensional. */
    private static final int ALL = Integer.MAX_VALUE;

    private static final int VALUES_PER_READ = 2_000_000;

    /** A file with grid variables, and the row and column in it that match the field's first point. */
    public record Part(Path path, int firstRow, int firstColumn) {}

    /** A grid variable with the dimensions [level][row][column], or just [row][column]. */
    public record Variable(Part part, String name, int levels) {}

    public final Stagger stagger;
    private final List<Part> parts;
    private final Map<String, Variable> variables = new HashMap<>();
    private final Map<String, double[]> profiles = new HashMap<>();

    Mesh(List<Part> parts, Stagger stagger) {
        this.parts = parts;
        this.stagger = stagger;
        for (Part part : parts) {
            try (NetcdfInput file = NetcdfInput.open(part.path())) {
                boolean isMesh = file.variable("glamt").isPresent() || MeshFinder.isMeshName(part.path());
                file.variables().stream()
                        // In model output e3t changes with time, so ThicknessLevels reads it for each record.
                        .filter(each ->
                                each.isNumeric() && (isMesh || !each.name().startsWith("e3")))
                        .forEach(each -> index(part, each));
            }
        }
    }

    private void index(Part part, NetcdfVariable variable) {
        int[] shape = variable.shape();
        boolean vertical = variable.name().matches("(gdep[tw]|e3t)(_0|_1d)?|nav_lev");
        if (vertical && shape.length <= 2) {
            profiles.putIfAbsent(variable.name(), variable.coordinates());
        } else if (shape.length >= 2) {
            variables.putIfAbsent(
                    variable.name(),
                    new Variable(part, variable.name(), shape.length > 2 ? shape[shape.length - 3] : 1));
        }
    }

    /** The mesh files, excluding the field's own file. */
    public List<Path> files() {
        return parts.stream().skip(1).map(Part::path).toList();
    }

    Optional<Variable> find(String... names) {
        return Stream.of(names).map(variables::get).filter(Objects::nonNull).findFirst();
    }

    /** The first of the named one-dimensional (per-level) variables that exists. */
    Optional<double[]> profile(String... names) {
        return Stream.of(names).map(profiles::get).filter(Objects::nonNull).findFirst();
    }

    Optional<Variable> mask() {
        return find(Stream.concat(FieldVariable.NEMO_MASKS.stream(), Stream.of("mask_rho", "KMT"))
                .toArray(String[]::new));
    }

    /** The number of wet levels at each point. A cell face is wet where the cells on both sides are. */
    public int[] wetLevels(Variable mask, Window window) {
        int[] wet = new int[window.size()];
        boolean counts = !mask.name().contains("mask");
        visitLevels(mask, window, Math::min, (level, values) -> {
            boolean any = false;
            for (int p = 0; p < wet.length; p++) {
                if (wet[p] == level && values[p] > 0.5) {
                    wet[p] = counts ? (int) Math.round(values[p]) : mask.levels() == 1 ? ALL : level + 1;
                    any = true;
                }
            }
            return any;
        });
        // Columns under an ice shelf have no sea surface, and count as land.
        find("top_level")
                .ifPresent(top -> visitLevels(top, window, Math::max, (level, values) -> {
                    Arrays.setAll(wet, p -> values[p] > 1.5 ? 0 : wet[p]);
                    return false;
                }));
        return wet;
    }

    /** The sea-bed depth in metres at each point: the summed thickness of the wet levels. */
    public double[] seaBed(FieldVariable field, Window window) {
        int[] wet = wetLevels(mask().orElseThrow(), window);
        double[] bed = new double[wet.length];
        Optional<Variable> thickness = find("e3t_0", "e3t").filter(each -> each.levels() > 1);
        if (thickness.isPresent()) {
            visitLevels(thickness.get(), window, Math::min, (level, values) -> {
                Arrays.setAll(bed, p -> bed[p] + (level < wet[p] ? values[p] : 0));
                return true;
            });
            return bed;
        }
        double[] profile = profile("e3t_1d", "e3t_0")
                .orElseThrow(() ->
                        new InputException(field.place() + " has no level thicknesses (e3t_0) beside it; set mesh in "
                                + field.role.table() + " to mesh_zgr or domain_cfg, or give a bathymetry file."));
        // NEMO 3 may store a two-dimensional thickness only for the partial bottom cell.
        double[] last = find("e3t_ps").map(partial -> plane(partial, window)).orElse(null);
        Arrays.setAll(
                bed,
                p -> wet[p] == 0 || last == null
                        ? DoubleStream.of(profile).limit(wet[p]).sum()
                        : DoubleStream.of(profile).limit(wet[p] - 1L).sum() + last[p]);
        return bed;
    }

    /** Reads a two-dimensional variable. A cell face takes the mean of the cells on both sides. */
    double[] plane(Variable variable, Window window) {
        List<double[]> top = new ArrayList<>();
        visitLevels(variable, window, Mesh::mean, (level, values) -> !top.add(values));
        return top.get(0);
    }

    static double mean(double one, double other) {
        return (one + other) / 2;
    }

    /** Visits a cell-centred variable level by level. For a cell face, {@code sides} combines the two cells' values. */
    void visitLevels(Variable layers, Window window, DoubleBinaryOperator sides, LevelVisitor visitor) {
        try (NetcdfInput file = NetcdfInput.open(layers.part().path())) {
            NetcdfVariable variable = file.variable(layers.name()).orElseThrow();
            int batchSize = Math.max(1, VALUES_PER_READ / window.size());
            for (int first = 0; first < layers.levels(); first += batchSize) {
                IndexRange levels = new IndexRange(first, Math.min(batchSize, layers.levels() - first));
                double[][] values = window.read(
                        levels.length(),
                        (rows, columns) -> block(variable, layers.part(), levels, rows, columns, sides));
                for (int k = 0; k < values.length; k++) {
                    if (!visitor.visit(first + k, values[k])) {
                        return;
                    }
                }
            }
        }
    }

    private double[] block(
            NetcdfVariable variable,
            Part part,
            IndexRange levels,
            IndexRange rows,
            IndexRange columns,
            DoubleBinaryOperator sides) {
        int rank = variable.shape().length;
        int[] origin = new int[rank];
        int[] shape = new int[rank];
        Arrays.fill(shape, 1);
        origin[rank - 2] = rows.first() + part.firstRow();
        origin[rank - 1] = columns.first() + part.firstColumn();
        int height = Math.min(rows.length() + stagger.rows, variable.shape()[rank - 2] - origin[rank - 2]);
        int width = Math.min(columns.length() + stagger.columns, variable.shape()[rank - 1] - origin[rank - 1]);
        shape[rank - 2] = height;
        shape[rank - 1] = width;
        if (rank > 2) {
            origin[rank - 3] = levels.first();
            shape[rank - 3] = levels.length();
        }
        double[] stored = variable.read(origin, shape);
        double[] values = new double[levels.length() * rows.length() * columns.length()];
        for (int k = 0, at = 0; k < levels.length(); k++) {
            for (int j = 0; j < rows.length(); j++) {
                int beyond = (k * height + Math.min(height - 1, j + stagger.rows)) * width;
                for (int i = 0; i < columns.length(); i++) {
                    values[at++] = sides.applyAsDouble(
                            stored[(k * height + j) * width + i],
                            stored[beyond + Math.min(width - 1, i + stagger.columns)]);
                }
            }
        }
        return values;
    }
}
