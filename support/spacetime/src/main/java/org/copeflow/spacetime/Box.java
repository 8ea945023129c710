package org.copeflow.spacetime;

import java.util.List;
import java.util.stream.IntStream;

/** A box of latitude and longitude, in degrees. It holds its southern and western edges. */
public record Box(double south, double north, double west, double east) {
    /** From south, north, west and east, in that order. */
    public static Box of(List<Double> edges) {
        return new Box(edges.get(0), edges.get(1), edges.get(2), edges.get(3));
    }

    public boolean holds(double lat, double lon) {
        return lat >= south && lat < north && Grid.degreesEast(west, lon) < east - west;
    }

    /** The sea cells whose centres it holds. */
    public int[] cells(Sea sea) {
        return IntStream.range(0, sea.size())
                .filter(cell -> holds(sea.lat(cell), sea.lon(cell)))
                .toArray();
    }
}
