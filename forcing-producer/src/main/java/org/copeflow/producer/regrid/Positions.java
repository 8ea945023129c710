package org.copeflow.producer.regrid;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Where a file's points lie: along two axes, or each on its own as on a curvilinear grid. */
public final class Positions {
    /** A true point at 0N 0E has a neighbour within this many degrees. */
    private static final double NEIGHBOURLY = 3;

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

    /** Row by row. Points marked 0, -1 or missing, where a model dropped a land subdomain, have no position. */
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
        return nearest == 0 || nearest > NEIGHBOURLY;
    }

    /** A block of these points, each moved by a fraction of the way to its next row or column. */
    public Positions part(IndexRange rowRun, IndexRange columnRun, double rowShift, double columnShift) {
        Positions part = new Positions(rowRun.length(), columnRun.length(), new double[0], new double[0]);
        for (int p = 0; p < part.lats.length; p++) {
            int row = rowRun.first() + p / part.columns;
            int column = columnRun.first() + p % part.columns;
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

    /** Whether there is such a point, with a position. */
    public boolean has(int row, int column) {
        return row >= 0 && row < rows && column >= 0 && column < columns && !Double.isNaN(lat(row, column));
    }

    /** The points that have a position, numbered row by row. */
    public IntStream known() {
        return IntStream.range(0, Math.multiplyExact(rows, columns)).filter(p -> has(p / columns, p % columns));
    }

    /** From a point to a position, in degrees of latitude. Good for short distances. */
    public double distance(int row, int column, double lat, double lon) {
        double north = lat - lat(row, column);
        double east = Math.IEEEremainder(lon - lon(row, column), 360) * Math.cos(Math.toRadians(lat));
        return Math.sqrt(north * north + east * east);
    }

    /** The longest step to a neighbouring point, in degrees of latitude. */
    public double spacing(int row, int column) {
        return new LocalChart(this, row, column).longestStep();
    }

    /** The eastward or northward part of a unit step to the next column or row; NaN if the grid is too small to tell. */
    public double heading(int row, int column, boolean alongRow, boolean eastward) {
        return has(row, column) ? new LocalChart(this, row, column).heading(alongRow, eastward) : Double.NaN;
    }

    /** The smallest box that holds every point. East may pass 180. */
    public Extent extent() {
        if (isRegular()) {
            return Extent.of(DoubleStream.of(latAxis), () -> DoubleStream.of(lonAxis));
        }
        return Extent.of(known().mapToDouble(p -> lats[p]), () -> known().mapToDouble(p -> lons[p]));
    }
}
