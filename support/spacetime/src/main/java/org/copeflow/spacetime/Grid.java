package org.copeflow.spacetime;

import java.util.Locale;

/**
 * A regular longitude-latitude grid in degrees, given by its south-west corner. Cells are numbered row by row from
 * there. A station is a grid of one cell with zero steps.
 */
public record Grid(double south, double west, double latStep, double lonStep, int rows, int columns) {
    public static final double METRES_PER_DEGREE = 111_195;

    public static Grid station(double lat, double lon) {
        return new Grid(lat, lon, 0, 0, 1, 1);
    }

    public boolean isStation() {
        return latStep == 0;
    }

    public int size() {
        return rows * columns;
    }

    public double lat(int row) {
        return south + (row + 0.5) * latStep;
    }

    public double lon(int column) {
        return west + (column + 0.5) * lonStep;
    }

    public double cellHeightMetres() {
        return latStep * METRES_PER_DEGREE;
    }

    /** The east-west width of a cell at a latitude given in rows, possibly fractional, from the southern edge. */
    public double cellWidthMetres(double rowsFromSouth) {
        return lonStep * METRES_PER_DEGREE * Math.cos(Math.toRadians(south + rowsFromSouth * latStep));
    }

    /** The area of a cell in m2. A station counts as one square metre. */
    public double cellArea(int row) {
        return isStation() ? 1 : cellHeightMetres() * cellWidthMetres(row + 0.5);
    }

    /** The cell that contains a position, in any longitude convention, or -1 outside the grid. */
    public int cellAt(double lat, double lon) {
        double row = (lat - south) / latStep;
        double column = degreesEast(west, lon) / lonStep;
        return row >= 0 && row < rows && column < columns ? ((int) row) * columns + ((int) column) : -1;
    }

    /** The great-circle distance from a cell's centre to a position. */
    public double distanceMetres(int cell, double lat, double lon) {
        double from = Math.toRadians(lat(cell / columns));
        double to = Math.toRadians(lat);
        double cosine = Math.sin(from) * Math.sin(to)
                + Math.cos(from) * Math.cos(to) * Math.cos(Math.toRadians(lon - lon(cell % columns)));
        return Math.toDegrees(Math.acos(Math.max(-1, Math.min(1, cosine)))) * METRES_PER_DEGREE;
    }

    /** How far east one must go from one longitude to reach another, in [0, 360). */
    public static double degreesEast(double from, double to) {
        return ((to - from) % 360 + 360) % 360;
    }

    /** A position for a message, such as "44.27N 63.32W". */
    public static String position(double lat, double lon) {
        double east = degreesEast(-180, lon) - 180;
        return String.format(
                Locale.ROOT, "%.2f%s %.2f%s", Math.abs(lat), lat < 0 ? "S" : "N", Math.abs(east), east < 0 ? "W" : "E");
    }
}
