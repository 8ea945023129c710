package org.copeflow.producer.regrid;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;

/**
 * Regridding weights along one axis: linear interpolation, or an overlap-weighted mean where a target cell spans two or
 * more of the file's cells. The window is the part of the file's axis that the weights need, in ascending order.
 */
final class AxisWeights {
    /** How far the values of a single-point axis apply, in degrees. */
    private static final double LONE_POINT_REACH = 0.5;

    private static final double ROUNDING = 1e-4;

    /** A step this many times its neighbour is a hole in the axis, and nothing is interpolated across it. */
    private static final double HOLE = 5;

    /** A point of the file's axis, with the edges of its cell. */
    private record Point(double at, double low, double high, int index) {}

    /** For each window position, its index in the file. */
    final int[] indices;
    /** For each window position, its coordinate in degrees. */
    final double[] coordinates;
    /** For each target cell, the window position of its first weight. */
    final int[] first;
    /** For each target cell, its weights; empty where the file does not reach. */
    final double[][] weights;

    /** @param margin degrees to add to each side of the window */
    AxisWeights(double[] source, boolean longitude, double[] targets, double targetStep, double margin) {
        List<Point> points = points(source, longitude, targets[0]);
        first = new int[targets.length];
        weights = new double[targets.length][];
        int low = points.size() - 1;
        int high = 0;
        int containing = 0;
        for (int t = 0; t < targets.length; t++) {
            while (containing + 1 < points.size() && points.get(containing).high() + ROUNDING < targets[t]) {
                containing++;
            }
            weigh(points, containing, t, targets[t], targetStep);
            if (weights[t].length > 0) {
                low = Math.min(low, first[t]);
                high = Math.max(high, first[t] + weights[t].length - 1);
            }
        }
        low = Math.min(low, high);
        while (low > 0 && points.get(low - 1).at() > targets[0] - margin) {
            low--;
        }
        while (high + 1 < points.size() && points.get(high + 1).at() < targets[targets.length - 1] + margin) {
            high++;
        }
        indices = points.subList(low, high + 1).stream().mapToInt(Point::index).toArray();
        coordinates =
                points.subList(low, high + 1).stream().mapToDouble(Point::at).toArray();
        for (int t = 0; t < targets.length; t++) {
            first[t] -= low;
        }
    }

    private void weigh(List<Point> points, int containing, int t, double target, double step) {
        Point point = points.get(containing);
        if (target < point.low() - ROUNDING || target > point.high() + ROUNDING) {
            weights[t] = new double[0];
        } else if (step >= 2 * (point.high() - point.low()) - ROUNDING) {
            double from = target - step / 2;
            double to = target + step / 2;
            int start = containing;
            while (start > 0 && points.get(start - 1).high() > from + ROUNDING) {
                start--;
            }
            first[t] = start;
            weights[t] = points.subList(start, points.size()).stream()
                    .takeWhile(each -> each.low() < to - ROUNDING)
                    .mapToDouble(each -> Math.min(to, each.high()) - Math.max(from, each.low()))
                    .toArray();
        } else {
            int left = target >= point.at() ? containing : containing - 1;
            boolean between = left >= 0
                    && left + 1 < points.size()
                    && points.get(left + 1).low() - points.get(left).high() < (point.high() - point.low()) / 2
                    && Math.abs(target - point.at()) > ROUNDING;
            double weight = between
                    ? (target - points.get(left).at())
                            / (points.get(left + 1).at() - points.get(left).at())
                    : 0;
            first[t] = between ? left : containing;
            weights[t] = between ? new double[] {1 - weight, weight} : new double[] {1};
        }
    }

    /** Where the axis really starts: a subset across a global seam may be stored as 0 to 4, then 355 to 359. */
    private static int seam(double[] lons) {
        int n = lons.length;
        double acrossEnds = 360 - Math.abs(lons[n - 1] - lons[0]);
        int jump = IntStream.range(1, n)
                .reduce((a, b) -> Math.abs(lons[b] - lons[b - 1]) > Math.abs(lons[a] - lons[a - 1]) ? b : a)
                .orElse(0);
        boolean inOrder = IntStream.range(1, n).allMatch(i -> (lons[i] - lons[i - 1]) * (lons[n - 1] - lons[0]) > 0);
        return n > 1 && inOrder && acrossEnds > ROUNDING && Math.abs(lons[jump] - lons[jump - 1]) > HOLE * acrossEnds
                ? jump
                : 0;
    }

    /** The file's points in ascending order. Longitudes lose any wrap columns, and repeat every 360 degrees. */
    private static List<Point> points(double[] source, boolean longitude, double firstTarget) {
        int start = longitude ? seam(source) : 0;
        double[] at = IntStream.range(0, source.length)
                .mapToDouble(i -> source[(start + i) % source.length])
                .toArray();
        for (int i = 1; longitude && i < at.length; i++) {
            at[i] = at[i - 1]
                    + Math.IEEEremainder(source[(start + i) % at.length] - source[(start + i - 1) % at.length], 360);
        }
        int n = at.length;
        int[] order = IntStream.range(0, n)
                .map(i -> at[0] <= at[n - 1] ? i : n - 1 - i)
                .toArray();
        List<Point> points = new ArrayList<>();
        for (int i = 0; i < n; i++) {
            double here = at[order[i]];
            double before = n == 1 ? 2 * LONE_POINT_REACH : i > 0 ? here - at[order[i - 1]] : at[order[1]] - here;
            double after = i + 1 < n ? at[order[i + 1]] - here : before;
            if (before <= 0) {
                throw new InputException("its " + (longitude ? "longitudes" : "latitudes")
                        + " neither rise nor fall throughout; correct the coordinate.");
            }
            if (!longitude || here - at[order[0]] < 360 - before / 2) {
                // Beside a hole in the axis, a point's cell is as wide as on its other side.
                points.add(new Point(
                        here,
                        here - (before > HOLE * after ? after : before) / 2,
                        here + (after > HOLE * before ? before : after) / 2,
                        (start + order[i]) % n));
            }
        }
        if (!longitude) {
            return points;
        }
        double turns = Math.floor((firstTarget - points.get(0).at()) / 360);
        return DoubleStream.of(turns - 1, turns, turns + 1, turns + 2)
                .map(turn -> 360 * turn)
                .boxed()
                .flatMap(shift -> points.stream()
                        .map(p -> new Point(p.at() + shift, p.low() + shift, p.high() + shift, p.index())))
                .toList();
    }
}
