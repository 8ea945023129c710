package org.copeflow.producer.gridded.variable;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.netcdf.NetcdfInput;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.producer.regrid.IndexRange;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.NetcdfFiles;

/** A field's variable in one open NetCDF file, with its unit, its axes and access to its raw values. */
public final class FieldVariable {
    /** A cached block of consecutive records, as [record][level][row][column]. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Block(int first, double[] values) {}

    /** NEMO's land-mask variables, best first: some mesh files count wet levels on land too. */
    public static final List<String> NEMO_MASKS = List.of("tmask", "bottom_level", "mbathy");

    private static final int VALUES_PER_BLOCK = 500_000;

    public final NetcdfInput file;
    public final FieldRole role;
    public final NetcdfFiles settings;
    public final NetcdfVariable variable;
    public final Axes axes;
    public final FieldUnits units;

    private final Map<List<IndexRange>, Block> blocks = new HashMap<>();
    private int lastWanted;

    /** @param settings must name at most one variable */
    public FieldVariable(NetcdfInput file, FieldRole role, NetcdfFiles settings) {
        this.file = file;
        this.role = role;
        this.settings = settings;
        variable = FieldNames.one(
                file, role, settings.variables().stream().findFirst().orElse(null));
        axes = new Axes(file, variable, settings.layout().byAxes());
        units = new FieldUnits(this);
    }

    /** The file and variable, for a message. */
    public String place() {
        return file.path() + ", variable " + variable.name();
    }

    /** Whether this is a mesh's land mask or wet-level count, from which the bathymetry has to be derived. */
    public boolean isMaskForBathymetry() {
        return role == FieldRole.BATHYMETRY && NEMO_MASKS.contains(variable.name());
    }

    /** Whether this is NEMO output on the model's native grid. */
    public boolean isNativeNemo() {
        return !axes.regular
                && (hasNemoLevels()
                        || axes.coordinate(Axes.Kind.LON)
                                .filter(lon -> lon.name().startsWith("nav_"))
                                .isPresent());
    }

    public int levels() {
        return axes.length(Axes.Kind.DEPTH);
    }

    public String depthDimension() {
        return axes.dimensionName(Axes.Kind.DEPTH);
    }

    public Optional<NetcdfVariable> depthCoordinate() {
        return axes.coordinate(Axes.Kind.DEPTH);
    }

    public boolean hasNemoLevels() {
        return depthDimension().matches("depth[tuvw]");
    }

    /** Whether it is a current along the grid's own rows or columns, rather than eastward or northward. */
    public boolean isGridRelative() {
        return CurrentDirection.isAlongGrid(this);
    }

    /** Whether the file is one processor's tile of a grid, and the other tiles are missing. */
    public boolean isLoneTile() {
        return file.tiles() == 1
                && DoubleStream.of(file.numericAttribute("DOMAIN_number_total")).anyMatch(total -> total > 1);
    }

    /** Reads part of one record, without unit conversion, as [level][row][column]. */
    public double[] read(int record, IndexRange levels, IndexRange rows, IndexRange columns) {
        int size = levels.length() * rows.length() * columns.length();
        List<IndexRange> part = List.of(levels, rows, columns);
        Block block = blocks.get(part);
        if (block == null || record < block.first || record >= block.first + block.values.length / size) {
            int records = Math.max(1, Math.min(lastWanted + 1 - record, VALUES_PER_BLOCK / size));
            block = new Block(record, axes.read(variable, new IndexRange(record, records), levels, rows, columns));
            if (records > 1) {
                blocks.put(part, block);
            }
        }
        return Arrays.copyOfRange(block.values, (record - block.first) * size, (record - block.first + 1) * size);
    }

    /** Whether a record's first and last levels are all missing, as they are before the model has written it. */
    public boolean isBlank(int record) {
        return IntStream.of(0, levels() - 1)
                .allMatch(level -> DoubleStream.of(preview(record, level)).allMatch(Double::isNaN));
    }

    /** Reads a level for inspection, without unit conversion: all of it, or the middle rows of a large grid. */
    public double[] preview(int record, int level) {
        int all = axes.length(Axes.Kind.LAT);
        int columns = axes.length(Axes.Kind.LON);
        int rows = Math.min(all, Math.max(1, 2 * VALUES_PER_BLOCK / columns));
        return axes.read(
                variable,
                IndexRange.only(record),
                IndexRange.only(level),
                new IndexRange((all - rows) / 2, rows),
                new IndexRange(0, columns));
    }

    /** Allows small blocks to be prefetched up to a record, since one compressed chunk often spans many records. */
    public void prefetchUpTo(int lastRecord) {
        lastWanted = lastRecord;
    }
}
