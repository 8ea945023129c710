package org.copeflow.producer.gridded;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.netcdf.NetcdfInput;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.producer.settings.FieldSettings.NetcdfFiles;
import org.copeflow.producer.settings.Quantity;
import org.copeflow.producer.settings.Quantity.Conversion;
import org.copeflow.producer.settings.Role;
import org.jspecify.annotations.Nullable;

/** A field's variable in one open file: its unit, and which dimension is longitude, latitude, depth and time. */
final class FileLayout {
    private enum Kind {
        LON("X", "lon|longitude", "degrees?_?e(ast)?"),
        LAT("Y", "lat|latitude", "degrees?_?n(orth)?"),
        DEPTH("Z", "depth\\w?|lev|level|z|z_t|altitude|zlev", "m|meters?|metres?"),
        TIME("T", "time|time_counter|t|month", ".* since .*");

        private final String axis;
        private final String names;
        private final String units;

        Kind(String axis, String names, String units) {
            this.axis = axis;
            this.names = names;
            this.units = units;
        }

        boolean fits(NetcdfVariable coordinate) {
            return coordinate.text("axis").filter(axis::equalsIgnoreCase).isPresent()
                    || coordinate.name().toLowerCase(Locale.ROOT).matches(names)
                    || coordinate
                            .text("standard_name")
                            .filter(name -> name.matches(names))
                            .isPresent()
                    || coordinate
                            .text("units")
                            .filter(text -> text.toLowerCase(Locale.ROOT).matches(units))
                            .isPresent();
        }
    }

    /** Consecutive indices of one of the file's dimensions. */
    record Run(int first, int length) {}

    /** Part of consecutive records, as [record][level][row][column]. */
    private static final class Block {
        final int first;
        final double[] values;

        Block(int first, double[] values) {
            this.first = first;
            this.values = values;
        }
    }

    private static final int VALUES_PER_BLOCK = 500_000;

    final NetcdfVariable variable;
    final Conversion conversion;
    final double[] lons;
    final double[] lats;
    /** Metres down, in the file's order; empty without a depth axis. */
    final double[] depths;

    private final Path path;
    private final Map<Kind, Integer> dimensions = new EnumMap<>(Kind.class);
    private final Map<Kind, NetcdfVariable> coordinates = new EnumMap<>(Kind.class);

    private final Map<List<Run>, Block> blocks = new HashMap<>();
    private int lastWanted;

    FileLayout(NetcdfInput file, Role role, NetcdfFiles settings) {
        path = file.path();
        variable = find(file, role, settings.variable());
        conversion = conversion(role, settings);
        for (int d = 0; d < variable.dimensions().size(); d++) {
            classify(file, d);
        }
        lons = horizontal(Kind.LON, 720);
        lats = horizontal(Kind.LAT, 90);
        depths = Optional.ofNullable(coordinates.get(Kind.DEPTH))
                .map(this::depths)
                .orElse(new double[0]);
    }

    /** The file and variable, for a message. */
    String place() {
        return path + ", variable " + variable.name();
    }

    Optional<NetcdfVariable> time() {
        return Optional.ofNullable(coordinates.get(Kind.TIME));
    }

    private static NetcdfVariable find(NetcdfInput file, Role role, @Nullable String name) {
        List<NetcdfVariable> fields = file.variables().stream()
                .filter(each -> each.shape().length >= 2)
                .toList();
        List<NetcdfVariable> found = fields.stream()
                .filter(each -> name != null
                        ? each.name().equals(name)
                        : role.isKnownAs(each.name())
                                || each.text("standard_name")
                                        .filter(role::isKnownAs)
                                        .isPresent())
                .toList();
        if (found.size() == 1) {
            return found.get(0);
        }
        String problem = name != null
                ? "has no field named '" + name + "'"
                : (found.isEmpty() ? "has no variable" : "has several variables") + " known to be " + role.key();
        throw new InputException(file.path() + " " + problem + "; set variable in " + role.table() + " to one of: "
                + (found.isEmpty() ? fields : found)
                        .stream().map(NetcdfVariable::name).collect(Collectors.joining(", "))
                + ".");
    }

    private Conversion conversion(Role role, NetcdfFiles settings) {
        String remedy = "; set units in " + role.table() + " to what it holds: "
                + role.quantity().known() + ".";
        String units = Optional.ofNullable(settings.units())
                .or(() -> variable.text("units"))
                .orElseThrow(() -> new InputException(place() + " has no units" + remedy));
        return role.quantity()
                .conversionFrom(units, settings.carbonPerNitrogen())
                .orElseThrow(() -> new InputException(
                        place() + ": '" + units + "' is not a known unit of " + role.key() + remedy));
    }

    private void classify(NetcdfInput file, int dimension) {
        String name = variable.dimensions().get(dimension);
        Optional<NetcdfVariable> coordinate =
                file.variable(name).filter(each -> each.dimensions().equals(List.of(name)));
        Optional<Kind> kind = coordinate.flatMap(
                each -> Stream.of(Kind.values()).filter(k -> k.fits(each)).findFirst());
        if (kind.isPresent() && !dimensions.containsKey(kind.get())) {
            dimensions.put(kind.get(), dimension);
            coordinates.put(kind.get(), coordinate.orElseThrow());
        } else if (variable.shape()[dimension] != 1) {
            throw notRegular("its dimension " + name + " has no longitude, latitude, depth or time coordinate");
        }
    }

    private double[] horizontal(Kind kind, double limit) {
        NetcdfVariable coordinate = coordinates.get(kind);
        if (coordinate == null) {
            throw notRegular("it has no " + (kind == Kind.LON ? "longitude" : "latitude") + " axis");
        }
        // Projected and rotated grids also mark their axes X and Y.
        boolean degrees = coordinate.name().toLowerCase(Locale.ROOT).matches(kind.names)
                || coordinate
                        .text("units")
                        .filter(units -> units.toLowerCase(Locale.ROOT).matches(kind.units))
                        .isPresent();
        double[] values = coordinate.coordinates();
        if (!degrees || values.length == 0 || !DoubleStream.of(values).allMatch(value -> Math.abs(value) <= limit)) {
            throw notRegular("its coordinate " + coordinate.name() + " is not in degrees "
                    + (kind == Kind.LON ? "east" : "north"));
        }
        return values;
    }

    private InputException notRegular(String why) {
        return new InputException(place() + " is not on a regular longitude-latitude grid: " + why
                + ". Regrid it first, for example with cdo remapbil.");
    }

    private double[] depths(NetcdfVariable coordinate) {
        Conversion toMetres = coordinate
                .text("units")
                .flatMap(Quantity.LENGTH::conversionFrom)
                .orElseThrow(() -> new InputException(place() + ": its vertical coordinate " + coordinate.name()
                        + " is not in m, cm or km; give it true depths and units, for example with ncatted."));
        double[] values =
                DoubleStream.of(coordinate.coordinates()).map(toMetres::apply).toArray();
        // All the levels of an ocean field lie below the surface, whichever way the axis points.
        double sign = DoubleStream.of(values).sum() < 0 ? -1 : 1;
        return DoubleStream.of(values).map(value -> sign * value).toArray();
    }

    /** Part of one record as stored, as [level][row][column]. */
    double[] read(int record, Run levels, Run rows, Run columns) {
        int size = levels.length() * rows.length() * columns.length();
        List<Run> part = List.of(levels, rows, columns);
        Block block = blocks.get(part);
        if (block == null || record < block.first || record >= block.first + block.values.length / size) {
            int records = Math.max(1, Math.min(lastWanted + 1 - record, VALUES_PER_BLOCK / size));
            block = new Block(record, read(new Run(record, records), levels, rows, columns));
            if (records > 1) {
                blocks.put(part, block);
            }
        }
        return Arrays.copyOfRange(block.values, (record - block.first) * size, (record - block.first + 1) * size);
    }

    /** Lets small parts of the records up to this one be read together: a compressed chunk often spans them all. */
    void willRead(int lastRecord) {
        lastWanted = lastRecord;
    }

    private double[] read(Run records, Run levels, Run rows, Run columns) {
        Map<Kind, Run> runs = Map.of(Kind.TIME, records, Kind.DEPTH, levels, Kind.LAT, rows, Kind.LON, columns);
        int[] origin = new int[variable.shape().length];
        int[] shape = new int[origin.length];
        Arrays.fill(shape, 1);
        dimensions.forEach((kind, d) -> {
            origin[d] = requireNonNull(runs.get(kind)).first();
            shape[d] = requireNonNull(runs.get(kind)).length();
        });
        double[] stored = variable.read(origin, shape);
        int recordStride = stride(Kind.TIME, shape);
        int levelStride = stride(Kind.DEPTH, shape);
        int rowStride = stride(Kind.LAT, shape);
        int columnStride = stride(Kind.LON, shape);
        double[] values = new double[stored.length];
        for (int k = 0, at = 0; k < records.length() * levels.length(); k++) {
            int plane = k / levels.length() * recordStride + k % levels.length() * levelStride;
            for (int j = 0; j < rows.length(); j++) {
                for (int i = 0; i < columns.length(); i++) {
                    values[at++] = stored[plane + j * rowStride + i * columnStride];
                }
            }
        }
        return values;
    }

    private int stride(Kind kind, int[] shape) {
        return IntStream.of(shape)
                .skip(dimensions.getOrDefault(kind, shape.length) + 1L)
                .reduce(1, Math::multiplyExact);
    }
}
