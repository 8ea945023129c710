package org.copeflow.producer.regrid;

import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.copeflow.spacetime.Grid;

/** A bounding box in degrees. East is always greater than west, so it may exceed 180. */
public record Extent(double south, double north, double west, double east) {
    /** Longitudes with no gap as wide as this, in degrees, count as global. */
    private static final int WIDEST_GAP = 15;

    static Extent of(DoubleStream lats, Supplier<DoubleStream> lons) {
        var span = lats.summaryStatistics();
        boolean[] used = new boolean[360];
        lons.get().forEach(lon -> used[(int) Grid.degreesEast(0, lon)] = true);
        int[] degrees = Window.shortestArc(used);
        if (degrees.length > 360 - WIDEST_GAP) {
            return new Extent(span.getMin(), span.getMax(), -180, 180);
        }
        var offsets = lons.get().map(lon -> Grid.degreesEast(degrees[0], lon)).summaryStatistics();
        double origin = Grid.degreesEast(-180, degrees[0]) - 180;
        return new Extent(span.getMin(), span.getMax(), origin + offsets.getMin(), origin + offsets.getMax());
    }

    @Override
    public String toString() {
        return Grid.position(south, west) + " to " + Grid.position(north, east == 180 ? 179.999 : east);
    }
}
