package org.copeflow.spacetime;

import java.util.List;
import java.util.stream.IntStream;

/** A latitude-longitude bounding box in degrees. It includes its southern and western edges, but not the others. */
public record Box(double south, double north, double west, double east) {
    /** Builds a box from south, north, west and east, in that order. */
    public static Box of(List<Double> edges) {
        return new Box(edges.get(0), edges.get(1), edges.get(2), edges.get(3));
    }

    public boolean contains(double lat, double lon) {
        return lat >= south && lat < north && Grid.degreesEast(west, lon) < east - west;
    }

    /** The indices of the sea cells whose centres lie in the box. */
    public int[] cells(Sea sea) {
        return IntStream.range(0, sea.size())
                .filter(cell -> contains(sea.lat(cell), sea.lon(cell)))
                .toArray();
    }
}
