package org.copeflow.producer.gridded;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** A small NEMO configuration on a grid that is rotated about its middle point, with levels 10 m thick unless changed. */
final class Nemo {
    interface Field {
        double at(double lat, double lon, double depth);
    }

    int size = 30;
    int levels = 5;
    double lat = 55;
    double lon = 0;
    double step = 0.25;
    double degreesTurned = 30;
    ModelOutput.Formula wetLevels = (i, j, k, t) -> levels - 1;
    ModelOutput.Formula thickness = (i, j, k, t) -> 10;

    /** Where output has a marker for its position, and no data. */
    ModelOutput.Formula dropped = (i, j, k, t) -> 0;

    double marker;
    double land;

    double lat(double i, double j) {
        double turn = Math.toRadians(degreesTurned);
        return lat + step * ((i - size / 2.0) * Math.sin(turn) + (j - size / 2.0) * Math.cos(turn));
    }

    double lon(double i, double j) {
        double turn = Math.toRadians(degreesTurned);
        double east = step * ((i - size / 2.0) * Math.cos(turn) - (j - size / 2.0) * Math.sin(turn));
        return Math.IEEEremainder(lon + east / Math.cos(Math.toRadians(lat)), 360);
    }

    private double depth(int i, int j, int k) {
        return IntStream.range(0, k)
                        .mapToDouble(above -> thickness.at(i, j, above, 0))
                        .sum()
                + thickness.at(i, j, k, 0) / 2;
    }

    private boolean isWet(int i, int j, int k) {
        return k < wetLevels.at(i, j, 0, 0) && dropped.at(i, j, 0, 0) == 0;
    }

    /** The coordinates of a grid_T, grid_U or grid_V file, with two daily records. */
    ModelOutput output(char grid) {
        double di = grid == 'u' ? 0.5 : 0;
        double dj = grid == 'v' ? 0.5 : 0;
        return new ModelOutput("x=" + size + " y=" + size + " depth" + grid + "=" + levels + " time_counter=2")
                .with("nav_lon y x", (i, j, k, t) -> dropped.at(i, j, 0, 0) > 0 ? marker : lon(i + di, j + dj))
                .with("nav_lat y x", (i, j, k, t) -> dropped.at(i, j, 0, 0) > 0 ? marker : lat(i + di, j + dj))
                .with("depth" + grid + " depth" + grid, (i, j, k, t) -> 5 + 10 * i, "units", "m")
                .with(
                        "time_counter time_counter",
                        (i, j, k, t) -> 43_200 + 86_400 * i,
                        "units",
                        "seconds since 2001-01-01 00:00:00");
    }

    ModelOutput tracer(ModelOutput file, String name, String units, Field field) {
        return file.with(
                name + " time_counter deptht y x",
                (i, j, k, t) -> isWet(i, j, k) ? field.at(lat(i, j), lon(i, j), depth(i, j, k)) : land,
                "units",
                units);
    }

    ModelOutput temperature(Field field) {
        return tracer(output('t'), "votemper", "degC", field);
    }

    /** The parts of an eastward and northward flow along the grid, which is square at its middle latitude. */
    void writeCurrents(Path directory, Field east, Field north) {
        double turn = Math.toRadians(degreesTurned);
        for (char grid : new char[] {'u', 'v'}) {
            int di = grid == 'u' ? 1 : 0;
            int dj = 1 - di;
            double towards = turn + dj * Math.PI / 2;
            ModelOutput.Formula along = (i, j, k, t) -> {
                double y = lat(i + di / 2.0, j + dj / 2.0);
                double x = lon(i + di / 2.0, j + dj / 2.0);
                return isWet(i, j, k) && isWet(i + di, j + dj, k)
                        ? east.at(y, x, depth(i, j, k)) * Math.cos(towards)
                                + north.at(y, x, depth(i, j, k)) * Math.sin(towards)
                        : land;
            };
            output(grid)
                    .with(
                            (grid == 'u' ? "vozocrtx" : "vomecrty") + " time_counter depth" + grid + " y x",
                            along,
                            "units",
                            "m/s")
                    .write(directory.resolve("X_1d_20010101_20010102_grid_" + Character.toUpperCase(grid) + ".nc"));
        }
    }

    /** A mesh with a halo of extra points on every side of the output. */
    ModelOutput coordinates(int halo) {
        ModelOutput mesh =
                new ModelOutput("x=" + (size + 2 * halo) + " y=" + (size + 2 * halo) + " z=" + levels + " t=1");
        for (String point : List.of("t", "u", "v")) {
            double di = (point.equals("u") ? 0.5 : 0) - halo;
            double dj = (point.equals("v") ? 0.5 : 0) - halo;
            mesh.with("glam" + point + " t y x", (i, j, k, t) -> lon(i + di, j + dj))
                    .with("gphi" + point + " t y x", (i, j, k, t) -> lat(i + di, j + dj));
        }
        return mesh;
    }

    ModelOutput meshMask(int halo) {
        return coordinates(halo)
                .with("tmask t z y x", (i, j, k, t) -> isWet(i - halo, j - halo, k) ? 1 : 0)
                .with("e3t_0 t z y x", (i, j, k, t) -> thickness.at(i - halo, j - halo, k, 0))
                .with("gdept_0 t z y x", (i, j, k, t) -> depth(i - halo, j - halo, k))
                .with("gdept_1d t z", (i, j, k, t) -> 5 + 10 * i);
    }

    ModelOutput domainCfg() {
        return coordinates(0).with("bottom_level t y x", wetLevels).with("e3t_0 t z y x", thickness);
    }
}
