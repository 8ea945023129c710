package org.copeflow.producer.gridded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.producer.Archive;
import org.copeflow.producer.series.FieldSource;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.NetcdfFiles;
import org.copeflow.producer.settings.ProducerSettings;
import org.copeflow.producer.transport.TransportSeries;
import org.copeflow.schemas.Packed;
import org.copeflow.schemas.wire.Transport;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.Sea;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** NEMO output on its native curvilinear C grid, with and without mesh files. */
class NativeNemoTest extends SourceFixture {
    private static final Nemo.Field PLANE = (lat, lon, depth) -> 20 + 2 * (lat - 55) + lon - depth / 10;
    private final Nemo nemo = new Nemo();

    private Path gridT() {
        return directory.resolve("X_1d_20010101_20010102_grid_T.nc");
    }

    private void writeMesh(int halo) {
        nemo.meshMask(halo).write(directory.resolve("mesh_mask.nc"));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 30, 90, 200})
    void aTurnedGridIsInterpolated(double degrees) {
        nemo.degreesTurned = degrees;
        nemo.temperature(PLANE).write(gridT());
        writeMesh(0);
        assertHolds(FieldRole.TEMPERATURE, 20, PLANE, 1e-4);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aMeshThatCountsWestIsReadLikeItsField(boolean fieldHasPositions) {
        nemo.wetLevels = (i, j, k, t) -> i < 15 ? 4 : 0;
        nemo.land = 30;
        ModelOutput.Formula west = (i, j, k, t) -> -nemo.lon(i, j);
        nemo.temperature((lat, lon, depth) -> 7)
                .with(
                        "nav_lon y x",
                        fieldHasPositions ? west : (i, j, k, t) -> Double.NaN,
                        "units",
                        fieldHasPositions ? "degrees_west" : "degrees_east")
                .write(gridT());
        nemo.meshMask(0).with("glamt t y x", west, "units", "degrees_west").write(directory.resolve("mesh_mask.nc"));
        assertRefused(FieldRole.TEMPERATURE, 5, "counting west or south", "position_signs");
        keys.put("position_signs", true);
        assertThat(at(FieldRole.TEMPERATURE, nemo.lat(14.2, 15), nemo.lon(14.2, 15), 5))
                .isEqualTo(7);
        assertThat(at(FieldRole.TEMPERATURE, nemo.lat(5, 15), nemo.lon(5, 15), 5))
                .isEqualTo(7);
    }

    @Test
    void aCurvilinearGridMayCrossTheDateLine() {
        nemo.lon = 180;
        grid = new Grid(54, 178, 0.2, 0.4, 10, 10);
        Nemo.Field field = (lat, lon, depth) -> Grid.degreesEast(170, lon);
        nemo.temperature(field).write(gridT());
        assertHolds(FieldRole.TEMPERATURE, 5, field, 1e-3);
    }

    @Test
    void coarseningTakesTheMeanOfAllPoints() {
        nemo.degreesTurned = 0;
        nemo.lat = 0;
        grid = new Grid(0.125, 0.125, 1, 1, 1, 1);
        nemo.temperature((lat, lon, depth) -> lat == 0.25 && lon == 0.25 ? 21 : 5)
                .write(gridT());
        assertThat(read(FieldRole.TEMPERATURE, 5)[0]).isCloseTo(6, within(1e-3f));
    }

    @ParameterizedTest
    @CsvSource({"0, -1", "1e20, 0", "33, 0", "33, 2"})
    void landNeverCoolsTheCoast(double land, int halo) {
        nemo.land = land;
        nemo.wetLevels = (i, j, k, t) -> i % 3 == 0 && j % 4 == 0 ? 0 : 1 + j % 3;
        nemo.temperature((lat, lon, depth) -> 8).write(gridT());
        if (halo >= 0) {
            writeMesh(halo);
        }
        assertThat(read(FieldRole.TEMPERATURE, 8)).containsOnly(8);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, -1, Double.NaN})
    void droppedSubdomainsAreLandAndNeverPositions(double marker) {
        nemo.marker = marker;
        nemo.dropped = (i, j, k, t) -> i >= 15 && j >= 15 ? 1 : 0;
        nemo.temperature(PLANE).write(gridT());
        for (boolean mesh : List.of(false, true)) {
            if (mesh) {
                writeMesh(0);
            }
            keys.clear();
            assertThat(at(FieldRole.TEMPERATURE, 54, 0, 5)).isCloseTo(17.5f, within(1e-4f));
            grid = Grid.station(nemo.lat(18, 18), nemo.lon(18, 18));
            assertRefused(FieldRole.TEMPERATURE, 5, "has no data near", "fill");
            keys.put("fill", "nearest");
            assertThat(read(FieldRole.TEMPERATURE, 5)[0]).isBetween(19f, 24f);
            keys.clear();
            grid = Grid.station(Double.isNaN(marker) ? 0 : marker, Double.isNaN(marker) ? 0 : marker);
            assertRefused(FieldRole.TEMPERATURE, 5, "which leaves out");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"mesh_mask", "domain_cfg", "e3t"})
    void terrainFollowingLevelsLieAtTheirTrueDepths(String from) {
        nemo.thickness = (i, j, k, t) -> (20 + i + j / 2.0) / 4;
        ModelOutput file = nemo.temperature(PLANE);
        switch (from) {
            case "mesh_mask" -> writeMesh(1);
            case "domain_cfg" -> nemo.domainCfg().write(directory.resolve("domain_cfg.nc"));
            default -> file.with("e3t time_counter deptht y x", nemo.thickness, "units", "m");
        }
        file.write(gridT());
        assertHolds(FieldRole.TEMPERATURE, 17, PLANE, 1e-4);
        assertRefused(FieldRole.TEMPERATURE, 500, "500 m");
    }

    @Test
    void nominalDepthsAreRefusedUntilTheUserSaysWhereTheLevelsLie() {
        nemo.thickness = (i, j, k, t) -> 20;
        nemo.temperature(PLANE).write(gridT());
        assertRefused(FieldRole.TEMPERATURE, 20, "nominal", "e3t", "mesh", "levels");
        assertHolds(FieldRole.TEMPERATURE, 0, (lat, lon, depth) -> PLANE.at(lat, lon, 10), 1e-4);
        keys.put("levels", NetcdfFiles.Levels.SIGMA);
        assertHolds(FieldRole.TEMPERATURE, 42, PLANE, 1e-4);
        keys.put("levels", NetcdfFiles.Levels.STATED);
        assertHolds(FieldRole.TEMPERATURE, 20, (lat, lon, depth) -> PLANE.at(lat, lon, 40), 1e-4);
        keys.put("levels", NetcdfFiles.Levels.TOP);
        assertThat(source(FieldRole.TEMPERATURE).hasLevels()).isFalse();
    }

    @Test
    void levelsThatAreOnlyNumberedTakeTheirDepthsFromAThicknessProfile() {
        ModelOutput file =
                nemo.temperature(PLANE).with("deptht deptht", (i, j, k, t) -> i + 1, "units", "model_levels");
        file.write(gridT());
        assertRefused(FieldRole.TEMPERATURE, 20, "is not in m", "mesh");
        file.with("e3t deptht", (i, j, k, t) -> 10, "units", "m").write(gridT());
        assertHolds(FieldRole.TEMPERATURE, 20, PLANE, 1e-4);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void bathymetryComesFromTheMesh(boolean meshMask) {
        nemo.wetLevels = (i, j, k, t) -> i < 15 ? 3 : 0;
        (meshMask ? nemo.meshMask(0) : nemo.domainCfg()).write(directory.resolve("mesh.nc"));
        assertThat(at(FieldRole.BATHYMETRY, nemo.lat(14.4, 9), nemo.lon(14.4, 9), 0))
                .isEqualTo(30);
        assertThat(at(FieldRole.BATHYMETRY, nemo.lat(14.6, 9), nemo.lon(14.6, 9), 0))
                .isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theEdgeOfARegionalModelIsOpenOnlyWhereItIsWet(boolean closed) {
        nemo.wetLevels = (i, j, k, t) -> closed && (i % 29 == 0 || j % 29 == 0) ? 0 : 4;
        writeMesh(0);
        grid = new Grid(48, -12, 0.7, 1.2, 20, 20);
        float[] depths = read(FieldRole.BATHYMETRY, 0);
        assertThat(IntStream.range(0, depths.length).anyMatch(cell -> Float.isNaN(depths[cell])))
                .isEqualTo(!closed);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.25, 0.8})
    void aWallOfLandOneCellThickSurvivesOnAnyGrid(double resolution) {
        nemo.size = 50;
        nemo.wetLevels = (i, j, k, t) -> i == 25 ? 0 : 4;
        writeMesh(0);
        int cells = (int) Math.round(4 / resolution);
        grid = new Grid(53, -3.5, resolution, 1.75 * resolution, cells, cells);
        float[] depths = read(FieldRole.BATHYMETRY, 0);
        Sea sea = new Sea(
                grid,
                IntStream.range(0, grid.size()).filter(cell -> depths[cell] > 0).toArray());
        assertThat(sea.size()).isGreaterThan(grid.size() * 6 / 10);
        assertThat(sea.basins()[sea.seaCell(0, 0)]).isNotEqualTo(sea.basins()[sea.seaCell(cells - 1, cells - 1)]);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 30, 135, 270})
    void currentsAlongTheGridAreTurnedEastAndNorth(double degrees) {
        nemo.degreesTurned = degrees;
        nemo.lat = 0;
        grid = new Grid(-1, -1, 0.2, 0.2, 10, 10);
        Nemo.Field east = (lat, lon, depth) -> 0.3 + 0.05 * lat - depth / 1000;
        Nemo.Field north = (lat, lon, depth) -> -0.2 + 0.03 * lon;
        nemo.writeCurrents(directory, east, north);
        writeMesh(0);
        assertHolds(FieldRole.U, 20, east, 2e-4);
        assertHolds(FieldRole.V, 20, north, 2e-4);
    }

    @ParameterizedTest
    @CsvSource({"0, false", "7, true"})
    void nothingFlowsThroughALandFaceAndTheFlowAlongItKeepsItsSpeed(double onLand, boolean mesh) {
        nemo.degreesTurned = 0;
        nemo.land = onLand;
        nemo.wetLevels = (i, j, k, t) -> i < 15 ? 2 : 0;
        nemo.writeCurrents(directory, (lat, lon, depth) -> 0.2, (lat, lon, depth) -> 0.1);
        if (mesh) {
            writeMesh(0);
        }
        assertThat(at(FieldRole.U, 55, nemo.lon(14.5, 0), 5)).isCloseTo(0, within(1e-4f));
        assertThat(at(FieldRole.U, 55, nemo.lon(14, 0), 5)).isCloseTo(0.1f, within(1e-4f));
        assertThat(at(FieldRole.V, 55, nemo.lon(14.5, 0), 5)).isCloseTo(0.1f, within(1e-4f));
        grid = Grid.station(55, nemo.lon(20, 0));
        FieldSource.Reader inland = reader(FieldRole.U, 5);
        assertThat(inland.record(0)).containsExactly(0);
        assertThat(inland.filledFraction()).isEqualTo(1);
    }

    @Test
    void oneComponentAloneCannotBeTurned() throws IOException {
        nemo.writeCurrents(directory, (lat, lon, depth) -> 0.2, (lat, lon, depth) -> 0.1);
        NetcdfFiles files = Archive.files(directory.resolve("*U.nc"), keys);
        assertThatThrownBy(() -> new NetcdfFields(role -> Optional.empty(), () -> source(FieldRole.BATHYMETRY), null)
                        .open(FieldRole.U, files))
                .hasMessageContainingAll("other component", "[forcing.v]", "grid_relative");
    }

    @Test
    void anAnalyticFlowGivesTheSameMatricesOnARegularAndATurnedGrid(@TempDir Path regular) {
        nemo.lat = 0;
        nemo.size = 60;
        nemo.step = 0.1;
        grid = new Grid(-1.5, -1.5, 0.1, 0.1, 30, 30);
        Nemo.Field east = (lat, lon, depth) -> 0.05 - 0.25 * Math.cos(lon) * Math.sin(lat);
        Nemo.Field north = (lat, lon, depth) -> 0.25 * Math.sin(lon) * Math.cos(lat);
        nemo.writeCurrents(directory, east, north);
        double[][] turned = matrix();
        directory = regular;
        Archive archive = new Archive();
        archive.lats = Archive.steps(-1.95, 0.1, 40);
        archive.lons = archive.lats;
        archive.attributes = List.of("units", "m/s");
        archive.variable = "uo";
        archive.write(regular.resolve("u.nc"), (time, depth, lat, lon) -> east.at(lat, lon, depth));
        archive.variable = "vo";
        archive.write(regular.resolve("v.nc"), (time, depth, lat, lon) -> north.at(lat, lon, depth));
        double[][] plain = matrix();
        double elsewhere = 0;
        double stayed = 0;
        for (int origin = 0; origin < grid.size(); origin++) {
            for (int end = 0; end < grid.size(); end++) {
                elsewhere += Math.abs(turned[origin][end] - plain[origin][end]) / 2;
            }
            stayed += plain[origin][origin];
        }
        assertThat(stayed / grid.size()).isLessThan(0.02);
        assertThat(elsewhere / grid.size()).isLessThan(0.02);
    }

    private double[][] matrix() {
        float[] u = read(FieldRole.U, 5);
        float[] v = read(FieldRole.V, 5);
        Transport matrix = new TransportSeries(
                        Sea.everywhere(grid),
                        new BitSet(),
                        new float[grid.size()],
                        List.of(new TransportSeries.Layer("surface", day -> u, day -> v, 10)),
                        new ProducerSettings.Tracking(7, 100, true, 10, 10, true, 1, null, null, false),
                        null,
                        ForkJoinPool.commonPool(),
                        notice -> {})
                .matrices(0, 7, 1, new SimpleMeterRegistry())
                .get(0);
        int[] starts = Packed.ints(matrix.getStarts());
        int[] ends = Packed.ints(matrix.getDestinations());
        float[] shares = Packed.floats(matrix.getFractions());
        double[][] dense = new double[grid.size()][grid.size()];
        for (int origin = 0; origin < dense.length; origin++) {
            for (int e = starts[origin]; e < starts[origin + 1]; e++) {
                dense[origin][ends[e]] = shares[e];
            }
        }
        return dense;
    }

    @ParameterizedTest
    @CsvSource({
        "CHLOROPHYLL, NCHL DCHL, mg/m3, 2",
        "CHLOROPHYLL, CHN CHD, mg Chl/m3, 2",
        "CHLOROPHYLL, P1_Chl P2_Chl P3_Chl P4_Chl, mg/m^3, 4",
        "FOOD, PHY PHY2, mmol/m3, 24.022",
        "FOOD, PHN PHD, mmol-N/m3, 159",
        "FOOD, P1_c P2_c P3_c P4_c, mg C/m^3, 4"
    })
    void planktonGroupsAreFoundAndAddedUp(FieldRole role, String names, String units, float sum) {
        nemo.temperature(PLANE).write(gridT());
        ModelOutput file = nemo.output('t');
        Stream.of(names.split(" ", -1)).forEach(name -> nemo.tracer(file, name, units, (lat, lon, depth) -> 1));
        file.write(directory.resolve("X_5d_20010101_20010102_ptrc_T.nc"));
        assertThat(at(role, 55, 0, 5)).isCloseTo(sum, within(1e-4f));
    }

    @Test
    void momsRestartFilesAreNoForcing() {
        nemo.temperature((lat, lon, depth) -> 2).write(directory.resolve("ocean_daily.nc"));
        nemo.temperature((lat, lon, depth) -> 4).write(directory.resolve("MOM.res.nc"));
        nemo.temperature((lat, lon, depth) -> 5).write(directory.resolve("MOM_IC.nc"));
        assertThat(at(FieldRole.TEMPERATURE, 55, 0, 5)).isEqualTo(2);
    }

    @Test
    void aRunDirectoryGivesItsMostFrequentFieldWithLevels() {
        nemo.temperature((lat, lon, depth) -> 1).write(directory.resolve("X_1m_20010101_20010131_grid_T.nc"));
        nemo.temperature((lat, lon, depth) -> 2).write(directory.resolve("X_5d_20010101_20010131_grid_T.nc"));
        nemo.temperature((lat, lon, depth) -> 3).write(directory.resolve("data_potential_temperature_nomask.nc"));
        nemo.temperature((lat, lon, depth) -> 4).write(directory.resolve("X_00000240_restart.nc"));
        nemo.output('t')
                .with("tos time_counter y x", (i, j, k, t) -> 5, "units", "degC")
                .write(directory.resolve("X_1d_20010101_20010131_grid_T.nc"));
        assertThat(at(FieldRole.TEMPERATURE, 55, 0, 5)).isEqualTo(2);
        assertRefused(FieldRole.ICE, 0, "variable known to be ice", "tos, votemper");
    }

    @Test
    void aMeshOfAnotherGridIsNeverUsed(@TempDir Path elsewhere) {
        nemo.temperature(PLANE).write(gridT());
        nemo.lat = 56;
        nemo.wetLevels = (i, j, k, t) -> 0;
        writeMesh(0);
        assertHolds(FieldRole.TEMPERATURE, 5, PLANE, 1e-4);
        keys.put("mesh", nemo.meshMask(1).write(elsewhere.resolve("other.nc")));
        assertRefused(FieldRole.TEMPERATURE, 5, "is not on the grid of", "other.nc");
    }
}
