package org.copeflow.producer.gridded.variable;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.netcdf.NetcdfInput;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.producer.regrid.IndexRange;
import org.copeflow.producer.regrid.Positions;
import org.jspecify.annotations.Nullable;

/** Reads the longitudes and latitudes of a file's grid. */
public final class FilePositions {
    private FilePositions() {}

    /** The positions in a field's own coordinate variables; null if those are absent or hold no values. */
    public static @Nullable Positions of(FieldVariable field) {
        NetcdfVariable lon = field.axes.coordinate(Axes.Kind.LON).orElse(null);
        NetcdfVariable lat = field.axes.coordinate(Axes.Kind.LAT).orElse(null);
        if (lon == null || lat == null) {
            return null;
        }
        // A mooring repeats its one position.
        return field.axes.regular
                ? Positions.ofAxes(
                        Arrays.copyOf(axis(field, lat, 90), field.axes.length(Axes.Kind.LAT)),
                        Arrays.copyOf(axis(field, lon, 720), field.axes.length(Axes.Kind.LON)))
                : points(lat.shape(), eastOrNorth(field, lon), eastOrNorth(field, lat));
    }

    /** The coordinates that are labelled degrees_west or degrees_south. */
    public static List<NetcdfVariable> labelledWestOrSouth(FieldVariable field) {
        return Stream.of(Axes.Kind.LON, Axes.Kind.LAT)
                .flatMap(kind -> field.axes.coordinate(kind).stream())
                .filter(FilePositions::isLabelledWestOrSouth)
                .toList();
    }

    private static boolean isLabelledWestOrSouth(NetcdfVariable coordinate) {
        return coordinate.textAttribute("units").orElse("").matches("(?i)degrees?([ _]?(w|west|south)|[ _]s)");
    }

    /** Values in degrees east or north. A west or south label often just names the hemisphere of negative values. */
    private static double[] eastOrNorth(FieldVariable field, NetcdfVariable coordinate) {
        double[] values = coordinate.coordinates();
        if (!isLabelledWestOrSouth(coordinate)) {
            return values;
        }
        Boolean asLabelled = field.settings.layout().signsAsLabelled();
        if (asLabelled == null && DoubleStream.of(values).anyMatch(value -> value > 0)) {
            throw new InputException(field.place() + ": its coordinate " + coordinate.name()
                    + " is labelled as counting west or south. Set position_signs in " + field.role.table()
                    + " to \"labelled\" if it does, or to \"east_north\" if it does not, and to resume a run that an earlier"
                    + " Copeflow stored.");
        }
        return Objects.equals(asLabelled, true)
                ? DoubleStream.of(values).map(value -> 0 - value).toArray()
                : values;
    }

    /** The positions in the first pair of variables, each given as "lon lat", that a field's mesh has; null if none. */
    public static @Nullable Positions named(FieldVariable field, NetcdfInput file, String... pairs) {
        for (String pair : pairs) {
            List<NetcdfVariable> found = Stream.of(pair.split(" ", -1))
                    .flatMap(name -> file.variable(name).stream())
                    .filter(each -> each.shape().length >= 2)
                    .toList();
            if (found.size() == 2) {
                return points(found.get(1).shape(), eastOrNorth(field, found.get(0)), eastOrNorth(field, found.get(1)));
            }
        }
        return null;
    }

    /** A cheap fingerprint that tells grids apart: sizes, axes, and the middle row and column of 2-D coordinates. */
    public static List<Object> signature(FieldVariable field) {
        Axes axes = field.axes;
        int rows = axes.length(Axes.Kind.LAT);
        int columns = axes.length(Axes.Kind.LON);
        List<Object> parts =
                new ArrayList<>(List.of(field.variable.name(), rows, columns, axes.length(Axes.Kind.DEPTH)));
        IndexRange first = IndexRange.only(0);
        for (Axes.Kind kind : List.of(Axes.Kind.LON, Axes.Kind.LAT, Axes.Kind.DEPTH)) {
            axes.coordinate(kind).filter(NetcdfVariable::isNumeric).ifPresent(coordinate -> {
                if (coordinate.shape().length < 2) {
                    parts.add(DoubleBuffer.wrap(coordinate.coordinates()));
                } else {
                    parts.add(DoubleBuffer.wrap(axes.read(
                            coordinate, first, first, IndexRange.only(rows / 2), new IndexRange(0, columns))));
                    parts.add(DoubleBuffer.wrap(axes.read(
                            coordinate, first, first, new IndexRange(0, rows), IndexRange.only(columns / 2))));
                }
            });
        }
        return parts;
    }

    private static double[] axis(FieldVariable field, NetcdfVariable coordinate, double limit) {
        double[] values = eastOrNorth(field, coordinate);
        if (values.length == 0 || !DoubleStream.of(values).allMatch(value -> Math.abs(value) <= limit)) {
            throw new InputException(field.place() + ": its coordinate " + coordinate.name()
                    + " is not in degrees; correct it, or regrid the file, for example with cdo remapbil.");
        }
        return values;
    }

    private static @Nullable Positions points(int[] shape, double[] lons, double[] lats) {
        int rows = shape[shape.length - 2];
        int columns = shape[shape.length - 1];
        Positions positions = Positions.ofPoints(
                rows, columns, Arrays.copyOf(lats, rows * columns), Arrays.copyOf(lons, rows * columns));
        return positions.known().findAny().isPresent() ? positions : null;
    }

    /** MOM writes axes in degrees even for a curved or turned grid, and keeps the true positions in a static file. */
    public static boolean hasOnlyNominalAxes(FieldVariable field) {
        NetcdfVariable variable = field.variable;
        boolean nominal = variable.attributeWords("coordinates").stream().anyMatch(name -> name.startsWith("geolon"))
                || field.axes
                        .coordinate(Axes.Kind.LON)
                        .flatMap(axis -> axis.textAttribute("long_name"))
                        .filter(name -> name.contains("nominal"))
                        .isPresent();
        return nominal
                && field.axes.regular
                && field.file.variables().stream()
                        .noneMatch(each -> each.shape().length >= 2
                                && variable.dimensions().containsAll(each.dimensions())
                                && Axes.isPosition(each, Axes.Kind.LON));
    }
}
