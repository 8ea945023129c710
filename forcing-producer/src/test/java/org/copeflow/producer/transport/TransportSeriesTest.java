package org.copeflow.producer.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.producer.settings.ProducerSettings;
import org.copeflow.producer.settings.ProducerSettings.Steering;
import org.copeflow.producer.settings.ProducerSettings.Tracking;
import org.copeflow.schemas.Packed;
import org.copeflow.schemas.wire.Transport;
import org.copeflow.spacetime.Box;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.Sea;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TransportSeriesTest {
    private static final double WEEK = 7 * 86_400;
    /** On the equator, where cells are square and alike. */
    private static final Grid GRID = new Grid(-1, 0, 0.05, 0.05, 40, 40);

    private static final double CELL = 0.05 * Grid.METRES_PER_DEGREE;
    private static final int MIDDLE = 20 * 40 + 20;

    private final MeterRegistry meters = new SimpleMeterRegistry();
    private Sea sea = Sea.everywhere(GRID);
    private int particles = 100;
    private boolean spread;
    private boolean gaussian;
    private boolean removeDivergence;
    private Steering steering;
    private Velocity depth = (day, row, column) -> 1000;
    private int threads = 2;
    private Path cache;
    private long cacheBytes = Long.MAX_VALUE;
    private final BitSet openBoundary = new BitSet();

    private interface Velocity {
        double at(int day, int row, int column);
    }

    private Transport track(Velocity u, Velocity v, double diffusivity) {
        Tracking settings = new Tracking(
                7,
                particles,
                spread,
                diffusivity,
                diffusivity,
                removeDivergence,
                1,
                cache == null ? null : new ProducerSettings.Cache(cache, cacheBytes),
                steering,
                gaussian);
        var layer = new TransportSeries.Layer("surface", day -> field(u, day), day -> field(v, day), diffusivity);
        return new TransportSeries(
                        sea,
                        openBoundary,
                        field(depth, 0),
                        List.of(layer),
                        settings,
                        null,
                        new ForkJoinPool(threads),
                        notice -> {})
                .matrices(0, 7, 1, meters)
                .get(0);
    }

    private float[] field(Velocity velocity, int day) {
        float[] values = new float[sea.size()];
        for (int cell = 0; cell < values.length; cell++) {
            values[cell] = (float) velocity.at(day, sea.row(cell), sea.column(cell));
        }
        return values;
    }

    /** The mean of a function of the destination, over the particles of one origin that stay in the domain. */
    private static double sum(Transport matrix, int origin, IntToDoubleFunction of) {
        var starts =
                matrix.getStarts().duplicate().order(ByteOrder.LITTLE_ENDIAN).asIntBuffer();
        var destinations = matrix.getDestinations()
                .duplicate()
                .order(ByteOrder.LITTLE_ENDIAN)
                .asIntBuffer();
        var fractions =
                matrix.getFractions().duplicate().order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
        return IntStream.range(starts.get(origin), starts.get(origin + 1))
                .mapToDouble(e -> fractions.get(e) * of.applyAsDouble(destinations.get(e)))
                .sum();
    }

    private static Velocity noise(long seed, double speed) {
        return (day, row, column) ->
                speed * new SplittableRandom(seed + 7919L * (row / 3) + column / 3).nextDouble(-1, 1);
    }

    private void scatterIslands(long seed, boolean closed) {
        SplittableRandom random = new SplittableRandom(seed);
        sea = new Sea(
                GRID,
                IntStream.range(0, GRID.size())
                        .filter(cell ->
                                random.nextInt(5) > 0 && !(closed && (cell % 40 % 39 == 0 || cell / 40 % 39 == 0)))
                        .toArray());
    }

    /** The share of the animals that two matrices put in different cells, averaged over the origins. */
    private double misplaced(Transport matrix, Transport other) {
        double sum = 0;
        for (int origin = 0; origin < sea.size(); origin++) {
            double[] difference = new double[sea.size()];
            for (Transport each : List.of(matrix, other)) {
                int[] starts = Packed.ints(each.getStarts());
                var destinations = each.getDestinations()
                        .duplicate()
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .asIntBuffer();
                var fractions = each.getFractions()
                        .duplicate()
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .asFloatBuffer();
                for (int e = starts[origin]; e < starts[origin + 1]; e++) {
                    difference[destinations.get(e)] = Math.abs(difference[destinations.get(e)] - fractions.get(e));
                }
            }
            sum += DoubleStream.of(difference).sum() / 2;
        }
        return sum / sea.size();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void gaussianCloudsAreCloserToALargeEnsembleThanAsManyParticles(boolean spreadRelease) {
        spread = spreadRelease;
        removeDivergence = true;
        sea = new Sea(
                GRID,
                IntStream.range(0, GRID.size())
                        .filter(cell -> cell % 40 > 7 || cell / 40 > 7)
                        .toArray());
        Velocity u = (day, row, column) -> 0.05 * Math.sin(column / 9.0) * Math.cos(row / 9.0 + day / 20.0);
        Velocity v = (day, row, column) -> -0.05 * Math.cos(column / 9.0) * Math.sin(row / 9.0 + day / 20.0);
        Transport few = track(u, v, 25);
        gaussian = true;
        Transport clouds = track(u, v, 25);
        threads = 1;
        assertThat(track(u, v, 25)).isEqualTo(clouds);
        gaussian = false;
        threads = 2;
        particles = 2000;
        Transport many = track(u, v, 25);
        assertThat(misplaced(clouds, many)).isLessThan(0.8 * misplaced(few, many));
    }

    @Test
    void aGaussianCloudIsStretchedByShearAsTheoryHasIt() {
        gaussian = true;
        particles = 1000;
        double shear = 2 / WEEK;
        double variance = 1.5 * 1.5;
        Transport matrix = track(
                (day, row, column) -> shear * (row - 20) * CELL,
                (day, row, column) -> 0,
                variance * CELL * CELL / (2 * WEEK));
        // Counting by cells adds a twelfth to each variance.
        assertThat(sum(matrix, MIDDLE, cell -> Math.pow(sea.row(cell) - 20, 2)))
                .isCloseTo(variance + 1.0 / 12, within(0.05));
        assertThat(sum(matrix, MIDDLE, cell -> Math.pow(sea.column(cell) - 20, 2)))
                .isCloseTo(variance * (1 + 4.0 / 3) + 1.0 / 12, within(0.5));
        assertThat(sum(matrix, MIDDLE, cell -> (sea.row(cell) - 20) * (sea.column(cell) - 20)))
                .isCloseTo(variance, within(0.25));
    }

    @Test
    void gaussianCloudsNeitherStrandOnAThinBarrierNorCrossIt() {
        gaussian = true;
        sea = new Sea(
                GRID,
                IntStream.range(0, GRID.size()).filter(cell -> cell % 40 != 20).toArray());
        Transport matrix = track((day, row, column) -> 0.03, noise(2, 0.02), 100);
        for (int cell = 0; cell < sea.size(); cell++) {
            boolean west = sea.column(cell) < 20;
            assertThat(sum(matrix, cell, to -> (sea.column(to) < 20) == west ? 0 : 1))
                    .isZero();
        }
    }

    @Test
    void overSteeredSlopesGaussianCloudsGiveWayToParticles() {
        gaussian = true;
        steering = new Steering(200, null);
        depth = (day, row, column) -> 50 + 5 * column;
        Transport steered = track(noise(1, 0.01), noise(2, 0.01), 20);
        gaussian = false;
        assertThat(track(noise(1, 0.01), noise(2, 0.01), 20)).isEqualTo(steered);
    }

    @Test
    void particlesFollowACurrentThatChangesFromDayToDay() {
        double cellADay = CELL / 86_400;
        Transport matrix = track(
                (day, row, column) -> day < 3 ? 2 * cellADay : 0, (day, row, column) -> day < 3 ? 0 : -cellADay, 0);
        assertThat(sum(matrix, MIDDLE, cell -> cell == MIDDLE + 6 - 4 * 40 ? 1 : 0))
                .isEqualTo(1);
    }

    @Test
    void anEastwardCurrentCrossesMoreDegreesAtHighLatitude() {
        sea = Sea.everywhere(new Grid(59, 0, 0.05, 0.05, 40, 40));
        Transport matrix = track((day, row, column) -> 5 * CELL / WEEK, (day, row, column) -> 0, 0);
        assertThat(sum(matrix, MIDDLE, cell -> cell - MIDDLE)).isEqualTo(10);
    }

    @Test
    void aFullTurnOfAnEddyBringsParticlesHome() {
        double spin = 2 * Math.PI / WEEK * CELL;
        Transport matrix =
                track((day, row, column) -> -spin * (row - 20), (day, row, column) -> spin * (column - 20), 0);
        assertThat(sum(matrix, MIDDLE + 10, cell -> Math.hypot(sea.row(cell) - 20, sea.column(cell) - 30)))
                .isLessThanOrEqualTo(1);
    }

    @Test
    void diffusionSpreadsWithVarianceTwoKt() {
        Transport matrix = track((day, row, column) -> 0, (day, row, column) -> 0, 100);
        int[] origins = IntStream.range(0, sea.size())
                .filter(cell -> Math.abs(sea.row(cell) - 20) < 10 && Math.abs(sea.column(cell) - 20) < 10)
                .toArray();
        // Rounding to whole cells adds a twelfth.
        double expected = 2 * 100 * WEEK / CELL / CELL + 1.0 / 12;
        for (IntUnaryOperator axis : List.<IntUnaryOperator>of(sea::row, sea::column)) {
            double variance = IntStream.of(origins)
                    .mapToDouble(origin ->
                            sum(matrix, origin, cell -> Math.pow(axis.applyAsInt(cell) - axis.applyAsInt(origin), 2)))
                    .average()
                    .orElseThrow();
            assertThat(variance).isCloseTo(expected, withinPercentage(3));
        }
    }

    @Test
    void nothingCrossesAWallWhoseCellsTouchOnlyAtCorners() {
        sea = new Sea(
                GRID,
                IntStream.range(0, GRID.size())
                        .filter(cell -> cell % 40 != cell / 40)
                        .toArray());
        particles = 20;
        Transport matrix = track((day, row, column) -> 0.3, (day, row, column) -> -0.3, 200);
        int[] basins = sea.basins();
        assertThat(IntStream.range(0, sea.size()))
                .allMatch(origin -> sum(matrix, origin, cell -> basins[cell] == basins[origin] ? 0 : 1) == 0);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void everyParticleEndsAtSeaOrIsReportedAsExported(long seed) {
        scatterIslands(seed, false);
        particles = 20;
        Transport matrix = track(noise(seed, 0.3), noise(-seed, 0.3), 50);
        float[] exported = Packed.floats(matrix.getExported());
        for (int origin = 0; origin < sea.size(); origin++) {
            assertThat(sum(matrix, origin, cell -> cell >= 0 && cell < sea.size() ? 1 : Double.NaN) + exported[origin])
                    .isCloseTo(1, within(1e-6));
        }
        assertThat(IntStream.range(0, sea.size())).anyMatch(origin -> exported[origin] > 0);
    }

    @Test
    void onlyWithoutDivergenceDoesAnEvenPopulationStayEven() {
        scatterIslands(4, true);
        spread = true;
        assertThat(fullestCell(track(noise(1, 0.1), noise(2, 0.1), 5))).isGreaterThan(5);
        removeDivergence = true;
        assertThat(fullestCell(track(noise(1, 0.1), noise(2, 0.1), 5))).isLessThan(1.5);
    }

    private double fullestCell(Transport matrix) {
        double[] arrivals = new double[sea.size()];
        int[] destinations = Packed.ints(matrix.getDestinations());
        float[] fractions = Packed.floats(matrix.getFractions());
        IntStream.range(0, fractions.length).forEach(e -> arrivals[destinations[e]] += fractions[e]);
        return DoubleStream.of(arrivals).max().orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void removalLeavesNoNetFlowInOpenOrClosedSeas(boolean closed) {
        scatterIslands(5, closed);
        CellFaces faces = new CellFaces(sea, openBoundary);
        double[] raw = faces.flow(field(noise(1, 0.2), 0), field(noise(2, 0.2), 0));
        assertThat(faces.meanSquareDivergence(raw)).isGreaterThan(1);
        SplittableRandom random = new SplittableRandom(3);
        float[] depths = field((day, row, column) -> random.nextDouble(300), 0);
        for (Steering each : Arrays.asList(null, new Steering(200, null))) {
            double[] corrected = new DivergenceRemover(faces, new BankSteering(sea, depths, each).openness(faces))
                    .withoutDivergence(raw);
            assertThat(faces.meanSquareDivergence(corrected)).isLessThan(1e-20);
        }
    }

    /** In potential flow past a disc that passes a fraction p, the flow inside is uniform, at 2p / (1 + p) of that far away. */
    @Test
    void steeringTurnsAFlowRoundABankAsTheoryHasIt(@TempDir Path directory) {
        cache = directory;
        removeDivergence = true;
        spread = true;
        depth = (day, row, column) -> Math.hypot(row - 20, column - 20) < 4.5 ? 100 : 1000;
        Velocity east = (day, row, column) -> 4 * CELL / WEEK;
        Velocity still = (day, row, column) -> 0;
        assertThat(sum(track(east, still, 0), MIDDLE, sea::column) - 20).isCloseTo(4, within(0.05));
        steering = new Steering(200, new Box(0.5, 1, 0, 2));
        assertThat(sum(track(east, still, 0), MIDDLE, sea::column) - 20).isCloseTo(4, within(0.05));
        steering = new Steering(200, null);
        double passed = Math.pow(100.0 / 200, BankSteering.EXPONENT);
        assertThat(sum(track(east, still, 0), MIDDLE, sea::column) - 20)
                .isCloseTo(4 * 2 * passed / (1 + passed), within(0.1));
    }

    @Test
    void theRandomWalkSeldomCrossesTheFlankOfASteeredBank(@TempDir Path directory) {
        cache = directory;
        spread = true;
        particles = 1000;
        // Most crossings are rejected, so the number that succeed is proportional to the crossing probability.
        depth = (day, row, column) -> column <= 20 ? 100 : 200;
        double unsteered = shareThatLeavesTheBank();
        steering = new Steering(200, null);
        double steered = shareThatLeavesTheBank();
        assertThat(steered).isBetween(unsteered / 20, unsteered / 4);
        depth = (day, row, column) -> column <= 20 ? 50 : 200;
        assertThat(shareThatLeavesTheBank()).isCloseTo(steered / 16, withinPercentage(35));
        depth = (day, row, column) -> column <= 20 ? 1000 : 4000;
        assertThat(shareThatLeavesTheBank()).as("over a deep slope").isEqualTo(unsteered);
        depth = (day, row, column) -> column <= 20 ? 50 : 200;
        steering = new Steering(200, new Box(-1, 1, 0, 0.5));
        assertThat(shareThatLeavesTheBank()).as("outside the box").isEqualTo(unsteered);
    }

    /** In still water, from the bank's last column. */
    private double shareThatLeavesTheBank() {
        Transport matrix = track((day, row, column) -> 0, (day, row, column) -> 0, 5);
        return IntStream.range(5, 35)
                .mapToDouble(row -> sum(matrix, sea.seaCell(row, 20), cell -> sea.column(cell) > 20 ? 1 : 0))
                .average()
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2})
    void aSteeredRandomWalkKeepsAnEvenPopulationEven(long seed) {
        scatterIslands(seed, true);
        spread = true;
        particles = 400;
        steering = new Steering(200, null);
        depth = (day, row, column) -> new SplittableRandom(seed + 40L * row + column).nextDouble(50, 500);
        assertThat(fullestCell(track((day, row, column) -> 0, (day, row, column) -> 0, 20)))
                .isLessThan(1.25);
    }

    @Test
    void anOpenBoundaryInsideTheDomainLetsTheFlowAndTheParticlesOut() {
        sea = new Sea(
                GRID,
                IntStream.range(0, GRID.size()).filter(cell -> cell % 40 <= 20).toArray());
        IntStream.range(0, GRID.size()).filter(cell -> cell % 40 == 21).forEach(openBoundary::set);
        removeDivergence = true;
        Transport matrix = track((day, row, column) -> 5 * CELL / WEEK, (day, row, column) -> 0, 0);
        assertThat(Packed.floats(matrix.getExported())[sea.seaCell(20, 18)]).isEqualTo(1);
        assertThat(sum(matrix, sea.seaCell(20, 10), sea::column)).isEqualTo(15);
    }

    @Test
    void removalLeavesAFlowThroughTheOpenEdgesAlone() {
        CellFaces faces = new CellFaces(sea, openBoundary);
        double[] through = faces.flow(field((day, row, column) -> 0.01 * row, 0), new float[sea.size()]);
        assertThat(new DivergenceRemover(faces, new BankSteering(sea, field(depth, 0), null).openness(faces))
                        .withoutDivergence(through))
                .containsExactly(through, within(1e-9));
    }

    @Test
    void aFullCacheLosesTheMatrixThatWasUsedLongestAgoAndNoOtherFile(@TempDir Path directory) throws IOException {
        cache = directory;
        particles = 1;
        Path notes = Files.writeString(directory.resolve("notes.matrix"), "someone else's");
        List<Path> stored = new ArrayList<>(List.of(notes));
        for (double speed : new double[] {1e-5, 2e-5, 3e-5}) {
            track((day, row, column) -> speed, (day, row, column) -> 0, 0);
            try (Stream<Path> files = Files.list(directory)) {
                stored.add(
                        files.filter(file -> !stored.contains(file)).findFirst().orElseThrow());
            }
            Files.setLastModifiedTime(stored.get(stored.size() - 1), FileTime.fromMillis(1000L * stored.size()));
        }
        cacheBytes = (long) (3.6 * (double) Files.size(stored.get(1)));
        track((day, row, column) -> 1e-5, (day, row, column) -> 0, 0);
        track((day, row, column) -> 4e-5, (day, row, column) -> 0, 0);
        assertThat(stored.stream().map(Files::exists)).containsExactly(true, true, false, true);
    }

    @Test
    void threadsAndTheCacheChangeNothingAndOtherInputsMissIt(@TempDir Path directory) throws IOException {
        particles = 10;
        Transport first = track(noise(1, 0.1), noise(2, 0.1), 10);
        threads = 1;
        cache = directory;
        assertThat(track(noise(1, 0.1), noise(2, 0.1), 10)).isEqualTo(first);
        assertThat(track(noise(1, 0.1), noise(2, 0.1), 10)).isEqualTo(first);
        try (Stream<Path> files = Files.list(directory)) {
            Path file = files.findFirst().orElseThrow();
            byte[] bytes = Files.readAllBytes(file);
            bytes[bytes.length / 2]++;
            Files.write(file, bytes);
        }
        assertThat(track(noise(1, 0.1), noise(2, 0.1), 10)).isEqualTo(first);
        assertThat(track(noise(1, 0.1), noise(3, 0.1), 10)).isNotEqualTo(first);
        assertThat(track(noise(1, 0.1), noise(2, 0.1), 11)).isNotEqualTo(first);
        assertThat(meters.counter("copeflow.transport.matrices", "source", "cache")
                        .count())
                .isEqualTo(1);
    }
}
