package org.copeflow.netcdf;

import static java.util.Objects.requireNonNull;

import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Infers the positions of tiles that lack position attributes, from nav_lat and nav_lon. Tiles are numbered row by row,
 * so each starts one grid step after the previous tile or one step above the first tile of that row.
 */
final class TileLocator {
    /** A candidate origin for the next tile: its global indices, and its expected position with a tolerance. */
    private record Corner(int column, int row, double lat, double lon, double tolerance) {}

    private @Nullable Corner beside;
    private @Nullable Corner above;

    /** Returns the global column and row of a tile's first point. Must be called in tile order. */
    int[] locateNext(NetcdfInput file) {
        NetcdfVariable lat = positions(file, "nav_lat");
        double[] lats = lat.coordinates();
        double[] lons = positions(file, "nav_lon").coordinates();
        int rows = lat.shape()[0];
        int columns = lat.shape()[1];
        Corner origin = beside == null
                ? new Corner(0, 0, lats[0], lons[0], 0)
                : Stream.of(beside, requireNonNull(above))
                        .filter(corner -> distance(corner.lat, corner.lon, lats[0], lons[0]) < corner.tolerance)
                        .findFirst()
                        .orElseThrow(() -> refusal(file));
        beside = extrapolate(origin.column + columns, origin.row, lats, lons, columns - 1, columns - 2);
        if (origin.column == 0) {
            above = extrapolate(0, origin.row + rows, lats, lons, (rows - 1) * columns, (rows - 2) * columns);
        }
        return new int[] {origin.column, origin.row};
    }

    private static NetcdfVariable positions(NetcdfInput file, String name) {
        return file.variable(name)
                .filter(each -> each.shape().length == 2 && each.shape()[0] > 1 && each.shape()[1] > 1)
                .orElseThrow(() -> refusal(file));
    }

    private static Corner extrapolate(int column, int row, double[] lats, double[] lons, int last, int before) {
        double tolerance = distance(lats[last], lons[last], lats[before], lons[before]) / 2;
        return new Corner(column, row, 2 * lats[last] - lats[before], 2 * lons[last] - lons[before], tolerance);
    }

    private static double distance(double lat, double lon, double otherLat, double otherLon) {
        return Math.hypot(lat - otherLat, Math.IEEEremainder(lon - otherLon, 360));
    }

    static InputException refusal(NetcdfInput file) {
        return new InputException(file.path() + " is one processor's tile, but does not say where in the grid it lies"
                + " (DOMAIN_position_first); join the tiles with NEMO's rebuild_nemo.");
    }
}
