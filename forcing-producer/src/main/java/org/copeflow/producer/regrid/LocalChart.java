package org.copeflow.producer.regrid;

import org.jspecify.annotations.Nullable;

/**
 * A flat local projection around one point of a curvilinear grid: x east and y north, in degrees of latitude. Beyond an
 * edge the grid is extrapolated, so a seam or a tripolar fold needs no knowledge of the other side.
 */
final class LocalChart {
    /** Poleward of this latitude the projection is azimuthal, about the pole. */
    private static final double POLAR = 80;

    /** A step this many times the opposite one is a jump in the grid, as ORCA2 has around the Mediterranean. */
    private static final double JUMP = 4;

    private static final double ROUNDING = 1e-4;

    record Point(double lat, double lon) {}

    /** A displacement in grid steps, along the row and along the column. */
    record Steps(double alongRow, double alongColumn) {
        double furthest() {
            return Math.max(Math.abs(alongRow), Math.abs(alongColumn));
        }

        /** The bilinear weight that the chart's centre point has at this displacement. */
        double weight() {
            return Math.max(0, 1 - Math.abs(alongRow)) * Math.max(0, 1 - Math.abs(alongColumn));
        }
    }

    private record Offset(double x, double y) {
        static final Offset NONE = new Offset(Double.NaN, Double.NaN);

        Offset plus(double times, Offset other) {
            return new Offset(x + times * other.x, y + times * other.y);
        }

        double cross(Offset other) {
            return x * other.y - y * other.x;
        }

        double length() {
            return Math.sqrt(x * x + y * y);
        }
    }

    private static final Offset ZERO = new Offset(0, 0);

    private final Positions positions;
    private final int row;
    private final int column;
    private final double lat;
    private final double lon;
    private final double cosLat;

    /** The offsets to the next and the previous point. */
    private final Offset[] alongRow;

    private final Offset[] alongColumn;
    private final boolean lone;

    LocalChart(Positions positions, int row, int column) {
        this.positions = positions;
        this.row = row;
        this.column = column;
        lat = positions.lat(row, column);
        lon = positions.lon(row, column);
        cosLat = Math.cos(Math.toRadians(lat));
        Offset[] east = steps(0, 1);
        Offset[] north = steps(1, 0);
        lone = !(east[0].length() > 0) && !(north[0].length() > 0);
        alongRow =
                east[0].length() > 0 ? east : both(lone ? new Offset(cosLat, 0) : new Offset(north[0].y, -north[0].x));
        alongColumn = north[0].length() > 0 ? north : both(lone ? new Offset(0, 1) : new Offset(-east[0].y, east[0].x));
    }

    private Offset[] steps(int rows, int columns) {
        Offset forward = neighbour(rows, columns);
        Offset backward = neighbour(-rows, -columns);
        if (!(forward.length() > 0) || (forward.length() > JUMP * backward.length() && backward.length() > 0)) {
            return both(ZERO.plus(-1, backward));
        }
        return !(backward.length() > 0) || backward.length() > JUMP * forward.length()
                ? both(forward)
                : new Offset[] {forward, backward};
    }

    private static Offset[] both(Offset forward) {
        return new Offset[] {forward, ZERO.plus(-1, forward)};
    }

    private Offset neighbour(int rows, int columns) {
        return positions.has(row + rows, column + columns)
                ? project(positions.lat(row + rows, column + columns), positions.lon(row + rows, column + columns))
                : Offset.NONE;
    }

    private Offset project(double toLat, double toLon) {
        double turn = toLon - lon - 360 * Math.rint((toLon - lon) / 360);
        if (Math.abs(lat) < POLAR) {
            return new Offset(turn * cosLat, toLat - lat);
        }
        double pole = Math.signum(lat);
        double radius = 90 - pole * toLat;
        return new Offset(
                radius * Math.sin(Math.toRadians(turn)),
                pole * (90 - pole * lat - radius * Math.cos(Math.toRadians(turn))));
    }

    /** The position at a given number of grid steps from the centre. */
    Point position(double rowSteps, double columnSteps) {
        Offset at = ZERO.plus(Math.abs(rowSteps), alongRow[rowSteps < 0 ? 1 : 0])
                .plus(Math.abs(columnSteps), alongColumn[columnSteps < 0 ? 1 : 0]);
        if (Math.abs(lat) < POLAR) {
            return new Point(lat + at.y, lon + at.x / cosLat);
        }
        double pole = Math.signum(lat);
        double fromPole = 90 - pole * lat - pole * at.y;
        return new Point(pole * (90 - Math.hypot(at.x, fromPole)), lon + Math.toDegrees(Math.atan2(at.x, fromPole)));
    }

    /** The grid steps to a position, by inverting the bilinear map of its quadrant; null if well over one step. */
    @Nullable
    Steps stepsTo(double toLat, double toLon) {
        Offset target = project(toLat, toLon);
        for (int quadrant = 0; quadrant < 4; quadrant++) {
            int rowSign = quadrant % 2 == 0 ? 1 : -1;
            int columnSign = quadrant < 2 ? 1 : -1;
            Offset first = alongRow[quadrant % 2];
            Offset second = alongColumn[quadrant / 2];
            double a = target.cross(second) / first.cross(second);
            double b = first.cross(target) / first.cross(second);
            if (!(a >= -ROUNDING && b >= -ROUNDING && a < 1.5 && b < 1.5)) {
                continue;
            }
            Offset bend = neighbour(columnSign, rowSign).plus(-1, first).plus(-1, second);
            for (int pass = 0; pass < 4 && bend.length() < Math.min(first.length(), second.length()) / 2; pass++) {
                Offset straight = target.plus(-a * b, bend);
                a = straight.cross(second) / first.cross(second);
                b = first.cross(straight) / first.cross(second);
            }
            return new Steps(rowSign * a, columnSign * b);
        }
        return null;
    }

    double longestStep() {
        return Math.max(
                Math.max(alongRow[0].length(), alongRow[1].length()),
                Math.max(alongColumn[0].length(), alongColumn[1].length()));
    }

    /** The area of the centre point's cell, in square degrees of latitude. */
    double area() {
        return Math.abs(alongRow[0].plus(-1, alongRow[1]).cross(alongColumn[0].plus(-1, alongColumn[1]))) / 4;
    }

    double heading(boolean ofRow, boolean eastward) {
        Offset[] steps = ofRow ? alongRow : alongColumn;
        Offset across = steps[0].plus(-1, steps[1]);
        for (int side : new int[] {1, -1}) {
            // At an edge, use a second-order one-sided difference, which allows for the line's curvature.
            Offset near = neighbour(ofRow ? 0 : side, ofRow ? side : 0);
            Offset far = neighbour(ofRow ? 0 : 2 * side, ofRow ? 2 * side : 0);
            if (!positions.has(row - (ofRow ? 0 : side), column - (ofRow ? side : 0))
                    && far.plus(-2, near).length() < near.length() / 2) {
                across = ZERO.plus(4 * side, near).plus(-side, far);
            }
        }
        return lone ? Double.NaN : (eastward ? across.x : across.y) / across.length();
    }
}
