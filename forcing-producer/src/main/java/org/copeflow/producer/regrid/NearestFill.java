package org.copeflow.producer.regrid;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Fills each missing point of a window from its nearest neighbour with a value, in one sweep up and one down. */
public final class NearestFill {
    private final int width;
    private final double[] lats;
    private final double[] lons;
    private final double[] cosLat;

    public NearestFill(Window window) {
        width = window.width();
        lats = IntStream.range(0, window.size()).mapToDouble(window::lat).toArray();
        lons = IntStream.range(0, window.size()).mapToDouble(window::lon).toArray();
        cosLat = DoubleStream.of(lats).map(lat -> Math.cos(Math.toRadians(lat))).toArray();
    }

    public double[] filled(double[] values) {
        int height = values.length / width;
        int[] nearest = IntStream.range(0, values.length)
                .map(i -> Double.isNaN(values[i]) ? -1 : i)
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
        return IntStream.of(nearest)
                .mapToDouble(i -> i < 0 ? Double.NaN : values[i])
                .toArray();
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
