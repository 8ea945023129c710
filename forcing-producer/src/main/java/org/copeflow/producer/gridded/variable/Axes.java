package org.copeflow.producer.gridded.variable;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.netcdf.NetcdfInput;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.producer.regrid.IndexRange;

/** Identifies a variable's longitude, latitude, depth and time dimensions, and their coordinate variables. */
public final class Axes {
    public enum Kind {
        LON("X", "lon|longitude", "degrees?_?e(ast)?"),
        LAT("Y", "lat|latitude", "degrees?_?n(orth)?"),
        DEPTH("Z", "depth\\w?|o?lev(el)?|nav_lev|z|z_[tw].*|altitude|zlev|s_(rho|w)|sigma|layer", "m|meters?|metres?"),
        TIME("T", "time.*|.*_time|t|mt|month", ".* since .*");

        private final String axis;
        private final String names;
        private final String units;

        Kind(String axis, String names, String units) {
            this.axis = axis;
            this.names = names;
            this.units = units;
        }

        public boolean isName(String name) {
            return name.toLowerCase(Locale.ROOT).matches(names);
        }

        /** Matches by name or unit, not by the axis attribute: projected and rotated grids also have X and Y axes. */
        boolean describes(NetcdfVariable coordinate) {
            String stated = coordinate.textAttribute("units").orElse("").toLowerCase(Locale.ROOT);
            return FieldNames.names(coordinate).anyMatch(this::isName) || stated.matches(units);
        }

        boolean fits(NetcdfVariable coordinate) {
            return describes(coordinate)
                    || (this == DEPTH && coordinate.hasAttribute("positive"))
                    || coordinate
                            .textAttribute("axis")
                            .filter(axis::equalsIgnoreCase)
                            .isPresent();
        }
    }

    private static final String LON_POINTS = "(?i)nav_lon.*|lon_(rho|u|v)|[tu]long?|geolon.*";
    private static final String LAT_POINTS = "(?i)nav_lat.*|lat_(rho|u|v)|[tu]lat|geolat.*";

    private static final double SAME_PLACE_DEGREES = 0.01;

    private final NetcdfVariable variable;
    private final Map<Kind, Integer> dimensions = new EnumMap<>(Kind.class);
    private final Map<Kind, NetcdfVariable> coordinates = new EnumMap<>(Kind.class);

    /** Whether longitude and latitude are one-dimensional or scalar, as opposed to curvilinear. */
    public final boolean regular;

    /** Whether the file has one-dimensional axes in degrees that disagree with its two-dimensional coordinates. */
    public final boolean nominal;

    /** @param byAxes whether to use one-dimensional axes even if they are nominal */
    Axes(NetcdfInput file, NetcdfVariable variable, boolean byAxes) {
        this.variable = variable;
        boolean hasAxes = findAxis(file, Kind.LON) && findAxis(file, Kind.LAT);
        boolean listed =
                hasAxes && length(Kind.LAT) > 1 && dimensionName(Kind.LAT).equals(dimensionName(Kind.LON));
        boolean moored = (listed || !hasAxes) && findMooring(file);
        if (listed && !moored) {
            throw notAGrid(file);
        }
        nominal = hasAxes && !moored && !byAxes && differFromPoints(file);
        regular = moored || (hasAxes && !nominal);
        if (!regular) {
            findPoints(file);
        }
        List<String> names = variable.dimensions();
        for (int d = 0; d < names.size(); d++) {
            if (!dimensions.containsValue(d)) {
                classify(file, d);
            }
        }
    }

    private boolean findMooring(NetcdfInput file) {
        NetcdfVariable lon = Mooring.position(file, Kind.LON).orElse(null);
        NetcdfVariable lat = Mooring.position(file, Kind.LAT).orElse(null);
        if (lon == null || lat == null || points(file, Kind.LAT).isPresent()) {
            return false;
        }
        dimensions.clear();
        coordinates.putAll(Map.of(Kind.LON, lon, Kind.LAT, lat));
        return true;
    }

    private InputException notAGrid(NetcdfInput file) {
        String along = dimensionName(Kind.LAT);
        return new InputException(
                file.path() + ", variable " + variable.name() + " is not on a grid: it has a position for each "
                        + along
                        + ", as an unstructured mesh, a list of stations or a track does. Those are not read. Regrid a mesh,"
                        + " for example with cdo remapdis; or cut out one station, with ncks -d " + along + ",INDEX.");
    }

    /** Compares the first, middle and last rows. MOM's axes are true only south of its two northern poles. */
    private boolean differFromPoints(NetcdfInput file) {
        NetcdfVariable lon = points(file, Kind.LON).orElse(null);
        NetcdfVariable lat = points(file, Kind.LAT).orElse(null);
        int rows = length(Kind.LAT);
        int columns = length(Kind.LON);
        List<String> plane = List.of(dimensionName(Kind.LAT), dimensionName(Kind.LON));
        if (lon == null
                || lat == null
                || !lon.dimensions().containsAll(plane)
                || !lat.dimensions().containsAll(plane)) {
            return false;
        }
        double[] lonAxis = requireNonNull(coordinates.get(Kind.LON)).coordinates();
        double[] latAxis = requireNonNull(coordinates.get(Kind.LAT)).coordinates();
        IndexRange first = IndexRange.only(0);
        return IntStream.of(0, rows / 2, rows - 1).anyMatch(row -> {
            double[] lons = read(lon, first, first, IndexRange.only(row), new IndexRange(0, columns));
            double[] lats = read(lat, first, first, IndexRange.only(row), new IndexRange(0, columns));
            // NEMO writes 0 or -1 for both coordinates in a land subdomain that it did not compute.
            return IntStream.range(0, columns)
                    .filter(i -> lats[i] != lons[i] && Math.abs(lats[i]) <= 90)
                    .anyMatch(i -> Math.hypot(lats[i] - latAxis[row], Math.IEEEremainder(lons[i] - lonAxis[i], 360))
                            > SAME_PLACE_DEGREES);
        });
    }

    /** Finds a two-dimensional coordinate, preferring one that the variable's coordinates attribute names. */
    private Optional<NetcdfVariable> points(NetcdfInput file, Kind kind) {
        List<String> named = variable.attributeWords("coordinates");
        return file.variables().stream()
                .filter(each -> each.shape().length >= 2
                        && variable.dimensions().containsAll(each.dimensions())
                        && isPosition(each, kind))
                .max(Comparator.comparing(each -> named.contains(each.name())));
    }

    /** Whether a variable has CF time units, such as "days since 2000-01-01". */
    public static boolean hasTimeUnits(NetcdfVariable variable) {
        return variable.isNumeric()
                && variable.textAttribute("units").orElse("").contains("since");
    }

    static boolean isPosition(NetcdfVariable candidate, Kind kind) {
        return kind.describes(candidate) || candidate.name().matches(kind == Kind.LON ? LON_POINTS : LAT_POINTS);
    }

    private boolean findAxis(NetcdfInput file, Kind kind) {
        Optional<NetcdfVariable> axis = file.variables().stream()
                .filter(each -> each.shape().length <= 1
                        && variable.dimensions().containsAll(each.dimensions())
                        && isPosition(each, kind)
                        && !each.textAttribute("standard_name").orElse("").startsWith("grid_"))
                .max(Comparator.comparingInt(
                        each -> each.dimensions().contains(each.name()) ? 2 : each.shape().length));
        axis.ifPresent(found -> {
            coordinates.put(kind, found);
            found.dimensions()
                    .forEach(name -> dimensions.put(kind, variable.dimensions().indexOf(name)));
        });
        return axis.isPresent() && (dimensions.containsKey(kind) || Mooring.isSinglePoint(file));
    }

    /** Takes the grid as curvilinear. If the file has no two-dimensional coordinates, a mesh file may supply them. */
    private void findPoints(NetcdfInput file) {
        dimensions.clear();
        coordinates.clear();
        Stream.of(Kind.LON, Kind.LAT)
                .forEach(kind -> points(file, kind).ifPresent(found -> coordinates.put(kind, found)));
        List<String> plane = coordinate(Kind.LAT).orElse(variable).dimensions();
        if (plane.size() < 2) {
            throw new InputException(file.path() + ", variable " + variable.name()
                    + " has no longitude and latitude; choose a gridded variable, or add them to the file.");
        }
        dimensions.put(Kind.LAT, variable.dimensions().indexOf(plane.get(plane.size() - 2)));
        dimensions.put(Kind.LON, variable.dimensions().indexOf(plane.get(plane.size() - 1)));
    }

    private void classify(NetcdfInput file, int dimension) {
        String name = variable.dimensions().get(dimension);
        Optional<NetcdfVariable> coordinate =
                file.variable(name).filter(each -> each.dimensions().equals(List.of(name)));
        Optional<Kind> kind = Stream.of(Kind.DEPTH, Kind.TIME)
                .filter(each -> !dimensions.containsKey(each))
                .filter(each -> each.isName(name)
                        || coordinate.filter(each::fits).isPresent()
                        // A forecast's records may run along its lead time.
                        || (each == Kind.TIME
                                && file.variables().stream()
                                        .anyMatch(other ->
                                                other.dimensions().equals(List.of(name)) && hasTimeUnits(other))))
                .findFirst();
        if (kind.isPresent()) {
            dimensions.put(kind.get(), dimension);
            coordinate.ifPresent(found -> coordinates.put(kind.get(), found));
        } else if (variable.shape()[dimension] != 1) {
            throw new InputException(file.path() + ", variable " + variable.name() + ": its dimension " + name
                    + " has no longitude, latitude, depth or time coordinate; add one, or pick one index of it with"
                    + " ncks -d " + name + ",0.");
        }
    }

    public Optional<NetcdfVariable> coordinate(Kind kind) {
        return Optional.ofNullable(coordinates.get(kind));
    }

    /** The name of a dimension; empty if the variable has no such dimension. */
    public String dimensionName(Kind kind) {
        Integer dimension = dimensions.get(kind);
        return dimension == null ? "" : variable.dimensions().get(dimension);
    }

    public int length(Kind kind) {
        Integer dimension = dimensions.get(kind);
        return dimension == null ? 1 : variable.shape()[dimension];
    }

    /** Reads a block of any variable that has some or all of these dimensions, as [record][level][row][column]. */
    public double[] read(
            NetcdfVariable from, IndexRange records, IndexRange levels, IndexRange rows, IndexRange columns) {
        List<String> names = Stream.of(Kind.TIME, Kind.DEPTH, Kind.LAT, Kind.LON)
                .map(this::dimensionName)
                .toList();
        return Hyperslab.read(from, names, List.of(records, levels, rows, columns));
    }
}
