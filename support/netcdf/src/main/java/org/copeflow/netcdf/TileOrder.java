package org.copeflow.netcdf;

import static java.util.Objects.requireNonNull;

import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Places tiles that do not say where they lie. They are numbered row by row, so each must begin one step beyond the tile
 * before it, or one step above the first tile of that row.
 */
final class TileOrder {
    /** Where the next tile could begin: its column and row in the whole grid, and its position to within a tolerance. */
    private record Corner(int column, int row, double lat, double lon, double tolerance) {}

    private @Nullable Corner beside;
    private @Nullable Corner above;

    /** The column and row of the next tile's first point. */
    int[] next(NetcdfInput file) {
        NetcdfVariable lat = positions(file, "nav_lat");
        double[] lats = lat.coordinates();
        double[] lons = positions(file, "nav_lon").coordinates();
        int rows = lat.shape()[0];
        int columns = lat.shape()[1];
        Corner own = beside == null
                ? new Corner(0, 0, lats[0], lons[0], 0)
                : Stream.of(beside, requireNonNull(above))
                        .filter(corner -> apart(corner.lat, corner.lon, lats[0], lons[0]) < corner.tolerance)
                        .findFirst()
                        .orElseThrow(() -> refusal(file));
        beside = beyond(own.column + columns, own.row, lats, lons, columns - 1, columns - 2);
        if (own.column == 0) {
            above = beyond(0, own.row + rows, lats, lons, (rows - 1) * columns, (rows - 2) * columns);
        }
        return new int[] {own.column, own.row};
    }

    private static NetcdfVariable positions(NetcdfInput file, String name) {
        return file.variable(name)
                .filter(each -> each.shape().length == 2 && each.shape()[0] > 1 && each.shape()[1] > 1)
                .orElseThrow(() -> refusal(file));
    }

    private static Corner beyond(int column, int row, double[] lats, double[] lons, int last, int before) {
        return new Corner(
                column,
                row,
                2 * lats[last] - lats[before],
                2 * lons[last] - lons[before],
                apart(lats[last], lons[last], lats[before], lons[before]) / 2);
    }

    private static double apart(double lat, double lon, double otherLat, double otherLon) {
        return Math.hypot(lat - otherLat, Math.IEEEremainder(lon - otherLon, 360));
    }

    static InputException refusal(NetcdfInput file) {
        return new InputException(file.path() + " is one processor's tile, but does not say where in the grid it lies"
                + " (DOMAIN_position_first); join the tiles with NEMO's rebuild_nemo.");
    }
}
