package org.copeflow.producer.regrid;

import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.spacetime.Grid;

/** Fills each missing point of a window or a grid from its nearest neighbour with a value, in one sweep up and one down. */
public final class NearestFill {
    private final int width;
    private final double[] lats;
    private final double[] lons;
    private final double[] cosLat;

    public NearestFill(Window window) {
        this(window.size(), window.width(), window::lat, window::lon);
    }

    public NearestFill(Grid grid) {
        this(
                grid.size(),
                grid.columns(),
                cell -> grid.lat(cell / grid.columns()),
                cell -> grid.lon(cell % grid.columns()));
    }

    private NearestFill(int size, int width, IntToDoubleFunction latOf, IntToDoubleFunction lonOf) {
        this.width = width;
        lats = IntStream.range(0, size).mapToDouble(latOf).toArray();
        lons = IntStream.range(0, size).mapToDouble(lonOf).toArray();
        cosLat = DoubleStream.of(lats).map(lat -> Math.cos(Math.toRadians(lat))).toArray();
    }

    public double[] filled(double[] values) {
        return IntStream.of(nearest(point -> !Double.isNaN(values[point])))
                .mapToDouble(i -> i < 0 ? Double.NaN : values[i])
                .toArray();
    }

    /** For each point, the nearest one that has a value; -1 if none has. */
    public int[] nearest(IntPredicate hasValue) {
        int height = lats.length / width;
        int[] nearest = IntStream.range(0, lats.length)
                .map(i -> hasValue.test(i) ? i : -1)
                .toArray();
        for (int direction : new int[] {1, -1}) {
            for (int j = direction > 0 ? 0 : height - 1; j >= 0 && j < height; j += direction) {
                int behind = j - direction;
                for (int i = 0; i < width; i++) {
                    for (int k = Math.max(0, i - 1);
                            behind >= 0 && behind < height && k <= Math.min(width - 1, i + 1);
                            k++) {
                        offer(nearest, j * width + i, behind * width + k);
                    }
                    offer(nearest, j * width + i, j * width + Math.max(0, i - 1));
                }
                for (int i = width - 2; i >= 0; i--) {
                    offer(nearest, j * width + i, j * width + i + 1);
                }
            }
        }
        return nearest;
    }

    private void offer(int[] nearest, int point, int neighbour) {
        int offered = nearest[neighbour];
        int held = nearest[point];
        if (offered >= 0
                && offered != held
                && held != point
                && (held < 0 || distanceSquared(point, offered) < distanceSquared(point, held))) {
            nearest[point] = offered;
        }
    }

    private double distanceSquared(int from, int to) {
        double north = lats[to] - lats[from];
        double turn = lons[to] - lons[from];
        double east = cosLat[from] * (turn - 360 * Math.rint(turn / 360));
        return north * north + east * east;
    }
}
