package org.copeflow.producer.regrid;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The longitudes and latitudes of a file's points: two axes for a regular grid, or one pair a point if curvilinear. */
public final class Positions {
    /** A real point at 0N 0E has a neighbour within this many degrees; a marker for a missing position does not. */
    private static final double MAX_NEIGHBOUR_DEGREES = 3;

    private final int rows;
    private final int columns;
    final double[] latAxis;
    final double[] lonAxis;
    private final float[] lats;
    private final float[] lons;

    private Positions(int rows, int columns, double[] latAxis, double[] lonAxis) {
        this.rows = rows;
        this.columns = columns;
        this.latAxis = latAxis;
        this.lonAxis = lonAxis;
        lats = new float[latAxis.length == 0 ? rows * columns : 0];
        lons = new float[lats.length];
    }

    public static Positions ofAxes(double[] lats, double[] lons) {
        return new Positions(lats.length, lons.length, lats, lons);
    }

    /** Curvilinear positions, row by row. 0, -1 or a missing value marks a land subdomain that the model omitted. */
    public static Positions ofPoints(int rows, int columns, double[] lats, double[] lons) {
        Positions positions = new Positions(rows, columns, new double[0], new double[0]);
        for (int p = 0; p < lats.length; p++) {
            boolean known =
                    Math.abs(lats[p]) <= 90.001 && Math.abs(lons[p]) <= 720 && !isMarker(p, columns, lats, lons);
            positions.lats[p] = known ? (float) lats[p] : Float.NaN;
            positions.lons[p] = known ? (float) lons[p] : Float.NaN;
        }
        return positions;
    }

    private static boolean isMarker(int p, int columns, double[] lats, double[] lons) {
        if (lats[p] != lons[p] || (lats[p] != 0 && lats[p] != -1)) {
            return false;
        }
        double nearest = IntStream.of(p - 1, p + 1, p - columns, p + columns)
                .filter(q -> q >= 0 && q < lats.length)
                .mapToDouble(q -> Math.hypot(lats[q] - lats[p], Math.IEEEremainder(lons[q] - lons[p], 360)))
                .filter(Double::isFinite)
                .min()
                .orElse(0);
        return nearest == 0 || nearest > MAX_NEIGHBOUR_DEGREES;
    }

    /** A block of these points, each shifted by a fraction of a grid step, as from a cell's centre to its face. */
    public Positions part(IndexRange rowRange, IndexRange columnRange, double rowShift, double columnShift) {
        Positions part = new Positions(rowRange.length(), columnRange.length(), new double[0], new double[0]);
        for (int p = 0; p < part.lats.length; p++) {
            int row = rowRange.first() + p / part.columns;
            int column = columnRange.first() + p % part.columns;
            LocalChart.Point at = has(row, column) && (rowShift != 0 || columnShift != 0)
                    ? new LocalChart(this, row, column).position(columnShift, rowShift)
                    : new LocalChart.Point(lat(row, column), lon(row, column));
            part.lats[p] = (float) at.lat();
            part.lons[p] = (float) at.lon();
        }
        return part;
    }

    public boolean isRegular() {
        return latAxis.length > 0;
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    public double lat(int row, int column) {
        return isRegular() ? latAxis[row] : lats[row * columns + column];
    }

    public double lon(int row, int column) {
        return isRegular() ? lonAxis[column] : lons[row * columns + column];
    }

    /** Whether the point is inside the grid and has a position. */
    public boolean has(int row, int column) {
        return row >= 0 && row < rows && column >= 0 && column < columns && !Double.isNaN(lat(row, column));
    }

    /** The points that have a position, numbered row by row. */
    public IntStream known() {
        return IntStream.range(0, Math.multiplyExact(rows, columns)).filter(p -> has(p / columns, p % columns));
    }

    /** The distance from a point to a position, in degrees of latitude. Accurate only over short distances. */
    public double distance(int row, int column, double lat, double lon) {
        double north = lat - lat(row, column);
        double east = Math.IEEEremainder(lon - lon(row, column), 360) * Math.cos(Math.toRadians(lat));
        return Math.sqrt(north * north + east * east);
    }

    /** The longest step to a neighbouring point, in degrees of latitude. */
    public double spacing(int row, int column) {
        return new LocalChart(this, row, column).longestStep();
    }

    /** The east or north component of a unit vector along a row or column; NaN if the grid is too small to tell. */
    public double heading(int row, int column, boolean alongRow, boolean eastward) {
        return has(row, column) ? new LocalChart(this, row, column).heading(alongRow, eastward) : Double.NaN;
    }

    /** A unit vector east or north, on a plane tangent to the pole with x towards 0E and y towards 90E. */
    public static double[] polarDirection(double lat, double lon, boolean eastward) {
        double sin = Math.sin(Math.toRadians(lon));
        double cos = Math.cos(Math.toRadians(lon));
        return eastward ? new double[] {-sin, cos} : new double[] {-Math.signum(lat) * cos, -Math.signum(lat) * sin};
    }

    /** The smallest box that holds every point. East may pass 180. */
    public Extent extent() {
        if (isRegular()) {
            return Extent.of(DoubleStream.of(latAxis), () -> DoubleStream.of(lonAxis));
        }
        return Extent.of(known().mapToDouble(p -> lats[p]), () -> known().mapToDouble(p -> lons[p]));
    }
}
