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

/** The variables that describe a field's grid, in its own file or in mesh files: the land mask and the levels' geometry. */
public final class Mesh {
    /** Best first: some mesh files count wet levels on land too. */
    public static final List<String> NEMO_MASKS = List.of("tmask", "bottom_level", "mbathy");

    /** The wet levels of a column whose mask has no levels. */
    private static final int ALL = Integer.MAX_VALUE;

    private static final int VALUES_PER_READ = 2_000_000;

    /** A file, and its row and column under the field's first point. */
    public record Part(Path path, int firstRow, int firstColumn) {}

    /** A variable whose last dimensions are rows and columns, and before them any levels. */
    public record Layered(Part part, String name, int levels) {}

    public final Stagger stagger;
    private final List<Part> parts;
    private final Map<String, Layered> layered = new HashMap<>();
    private final Map<String, double[]> profiles = new HashMap<>();

    Mesh(List<Part> parts, Stagger stagger) {
        this.parts = parts;
        this.stagger = stagger;
        for (Part part : parts) {
            try (NetcdfInput file = NetcdfInput.open(part.path())) {
                boolean isMesh = file.variable("glamt").isPresent() || MeshFinder.isMeshName(part.path());
                file.variables().stream()
                        // In output, e3t changes with time, and is read with each record.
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
            layered.putIfAbsent(
                    variable.name(),
                    new Layered(part, variable.name(), shape.length > 2 ? shape[shape.length - 3] : 1));
        }
    }

    /** The mesh files, without the field's own. */
    public List<Path> files() {
        return parts.stream().skip(1).map(Part::path).toList();
    }

    Optional<Layered> find(String... names) {
        return Stream.of(names).map(layered::get).filter(Objects::nonNull).findFirst();
    }

    /** A variable that depends on the level alone. */
    Optional<double[]> profile(String... names) {
        return Stream.of(names).map(profiles::get).filter(Objects::nonNull).findFirst();
    }

    Optional<Layered> mask() {
        return find(
                Stream.concat(NEMO_MASKS.stream(), Stream.of("mask_rho", "KMT")).toArray(String[]::new));
    }

    /** By point: how many levels are wet, from the top. A face is wet where the cells on both sides are. */
    public int[] wetLevels(Layered mask, Window window) {
        int[] wet = new int[window.size()];
        boolean counts = !mask.name().contains("mask");
        descend(mask, window, Math::min, (level, values) -> {
            boolean any = false;
            for (int p = 0; p < wet.length; p++) {
                if (wet[p] == level && values[p] > 0.5) {
                    wet[p] = counts ? (int) Math.round(values[p]) : mask.levels() == 1 ? ALL : level + 1;
                    any = true;
                }
            }
            return any;
        });
        // Under an ice shelf the sea has no surface.
        find("top_level")
                .ifPresent(top -> descend(top, window, Math::max, (level, values) -> {
                    Arrays.setAll(wet, p -> values[p] > 1.5 ? 0 : wet[p]);
                    return false;
                }));
        return wet;
    }

    /** By point: the thickness of the wet levels, in metres. */
    public double[] bed(FieldVariable layout, Window window) {
        int[] wet = wetLevels(mask().orElseThrow(), window);
        double[] bed = new double[wet.length];
        Optional<Layered> thickness = find("e3t_0", "e3t").filter(each -> each.levels() > 1);
        if (thickness.isPresent()) {
            descend(thickness.get(), window, Math::min, (level, values) -> {
                Arrays.setAll(bed, p -> bed[p] + (level < wet[p] ? values[p] : 0));
                return true;
            });
            return bed;
        }
        double[] profile = profile("e3t_1d", "e3t_0")
                .orElseThrow(() -> new InputException(
                        layout.place() + " has no level thicknesses (e3t_0) beside it; set" + " mesh in "
                                + layout.role.table() + " to mesh_zgr or domain_cfg, or give a bathymetry file."));
        // NEMO 3 may keep only the last, partial level's thickness as a map.
        double[] last = find("e3t_ps").map(partial -> plane(partial, window)).orElse(null);
        Arrays.setAll(
                bed,
                p -> wet[p] == 0 || last == null
                        ? DoubleStream.of(profile).limit(wet[p]).sum()
                        : DoubleStream.of(profile).limit(wet[p] - 1L).sum() + last[p]);
        return bed;
    }

    /** A map, with the mean of the two sides on a face. */
    double[] plane(Layered variable, Window window) {
        List<double[]> top = new ArrayList<>();
        descend(variable, window, Mesh::mean, (level, values) -> !top.add(values));
        return top.get(0);
    }

    static double mean(double one, double other) {
        return (one + other) / 2;
    }

    /** Visits a variable of the cells' centres level by level. On a face, the two sides are combined. */
    void descend(Layered layers, Window window, DoubleBinaryOperator sides, LevelVisitor visitor) {
        try (NetcdfInput file = NetcdfInput.open(layers.part().path())) {
            NetcdfVariable variable = file.variable(layers.name()).orElseThrow();
            int together = Math.max(1, VALUES_PER_READ / window.size());
            for (int first = 0; first < layers.levels(); first += together) {
                IndexRange levels = new IndexRange(first, Math.min(together, layers.levels() - first));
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
