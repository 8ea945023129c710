package org.copeflow.producer.gridded;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.spacetime.Grid;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A bipolar cap over the Arctic, which wraps east to west and folds along its top, as ORCA's does. */
class TripolarTest extends SourceFixture {
    private static final int COLUMNS = 120;
    private static final int ROWS = 30;

    /** The flow is a turn of the globe about this axis, so it crosses the pole and the fold. */
    private static final double[] AXIS = {0.3, 0.4, 0.1};

    private double foldRow;
    private int halo;

    /** Confocal ellipses on a stereographic chart: conformal, so the grid is orthogonal. The last one is the fold. */
    private double[] point(double i, double j) {
        double angle = 2 * Math.PI * (i - halo + 0.25) / COLUMNS;
        double size = 0.04 * (foldRow - j);
        double x = 0.25 * Math.cosh(size) * Math.cos(angle - Math.PI / 2 / COLUMNS);
        double y = 0.25 * Math.sinh(size) * Math.sin(angle - Math.PI / 2 / COLUMNS);
        double scale = 1 + x * x + y * y;
        return new double[] {2 * x / scale, 2 * y / scale, (1 - x * x - y * y) / scale};
    }

    private static double along(double[] at, double[] direction) {
        double[] flow = {
            AXIS[1] * at[2] - AXIS[2] * at[1], AXIS[2] * at[0] - AXIS[0] * at[2], AXIS[0] * at[1] - AXIS[1] * at[0]
        };
        return IntStream.range(0, 3).mapToDouble(d -> flow[d] * direction[d]).sum()
                / Math.sqrt(DoubleStream.of(direction).map(d -> d * d).sum());
    }

    private void write(String name, String units, double di, double dj) {
        new ModelOutput("x=" + (COLUMNS + 2 * halo) + " y=" + ROWS)
                .with("nav_lat y x", (i, j, k, t) -> Math.toDegrees(Math.asin(point(i + di, j + dj)[2])))
                .with(
                        "nav_lon y x",
                        (i, j, k, t) -> Math.toDegrees(Math.atan2(point(i + di, j + dj)[1], point(i + di, j + dj)[0])))
                .with(
                        name + " y x",
                        (i, j, k, t) -> {
                            double[] at = point(i + di, j + dj);
                            double[] ahead = point(i + 1.001 * di, j + 1.001 * dj);
                            return di + dj == 0
                                    ? 10 + 20 * at[0] + 10 * at[1]
                                    : along(
                                            at,
                                            IntStream.range(0, 3)
                                                    .mapToDouble(d -> ahead[d] - at[d])
                                                    .toArray());
                        },
                        "units",
                        units)
                .write(directory.resolve(name + ".nc"));
    }

    private static double[] unit(double lat, double lon) {
        double phi = Math.toRadians(lat);
        double lambda = Math.toRadians(lon);
        return new double[] {Math.cos(phi) * Math.cos(lambda), Math.cos(phi) * Math.sin(lambda), Math.sin(phi)};
    }

    /** The fold is on the last row, on the row before a halo row, or half a row beyond the last. */
    @ParameterizedTest
    @CsvSource({"29, 0", "28, 1", "29.5, 0", "28.5, 1"})
    void valuesAndCurrentsAreSmoothAcrossTheSeamAndTheFold(double fold, int haloColumns) {
        foldRow = fold;
        halo = haloColumns;
        keys.put("climatology", true);
        write("thetao", "degC", 0, 0);
        write("uo", "m/s", 0.5, 0);
        write("vo", "m/s", 0, 0.5);
        // The fold runs along 0 and 180 degrees from the pole to 62N, and the seam on southward along 0.
        for (Grid box : List.of(
                new Grid(66, -12, 0.5, 1, 36, 24),
                new Grid(66, 168, 0.5, 1, 36, 24),
                new Grid(50, -6, 0.5, 0.5, 10, 24))) {
            grid = box;
            assertHolds(
                    FieldRole.TEMPERATURE,
                    0,
                    (lat, lon, z) -> 10 + 20 * unit(lat, lon)[0] + 10 * unit(lat, lon)[1],
                    0.02);
            assertHolds(FieldRole.U, 0, (lat, lon, z) -> along(unit(lat, lon), unit(0, lon + 90)), 0.012);
            assertHolds(FieldRole.V, 0, (lat, lon, z) -> along(unit(lat, lon), unit(lat + 90, lon)), 0.012);
        }
    }
}
