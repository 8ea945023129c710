package org.copeflow.models.basin;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.Frame;
import org.copeflow.models.api.Simulation;
import org.copeflow.models.api.Tally;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The tuned kernel against a plain one, on random forcing, frame lengths and transport. */
class TunedKernelTest {
    private static final int CELLS = 6;
    private static final int DAYS = 500;

    static Stream<Arguments> cases() {
        return Stream.of(
                Arguments.of(1, "wilson", "finmarchicus", -3, 14, Map.of()),
                Arguments.of(2, "wilson", "helgolandicus", 2, 22, Map.of()),
                Arguments.of(3, "speirs", "finmarchicus", -3, 14, Map.of()),
                Arguments.of(4, "wilson", "finmarchicus", -3, 40, Map.of()),
                // So fast that the blocks need wider margins, and animals enter and leave diapause within a frame.
                Arguments.of(
                        5,
                        "wilson",
                        "helgolandicus",
                        8,
                        16,
                        Map.of(
                                "ingestion_scale",
                                0.2,
                                "diapause_growth_scale",
                                2.0,
                                "diapause_duration_factor",
                                0.02,
                                "size_classes",
                                3)),
                Arguments.of(
                        6,
                        "speirs",
                        "finmarchicus",
                        0,
                        10,
                        Map.of("diapause_duration", 4.0, "diapause_classes", 7, "diapause_mortality", 0.2)),
                Arguments.of(7, "speirs", "finmarchicus", -3, 16, Basins.withAdditions("speirs", Map.of())),
                Arguments.of(8, "wilson", "finmarchicus", -3, 16, Basins.withAdditions("wilson", Map.of())),
                Arguments.of(
                        9,
                        "speirs",
                        "finmarchicus",
                        -3,
                        22,
                        Basins.withAdditions("speirs", Map.of("daily_deaths", true, "extinction_density", 1e-4))),
                Arguments.of(
                        10,
                        "wilson",
                        "helgolandicus",
                        2,
                        22,
                        Basins.withAdditions(
                                "wilson",
                                Map.of("daily_deaths", true, "extinction_density", 1e-4, "emergence_window", false))),
                // A clock with Speirs's window, and a bank mortality so high that the survival factor must be folded
                // in.
                Arguments.of(
                        11,
                        "wilson",
                        "finmarchicus",
                        -3,
                        14,
                        Basins.withAdditions(
                                "wilson",
                                Map.of(
                                        "diapause_chain",
                                        false,
                                        "emergence_days",
                                        0,
                                        "emergence_first_day",
                                        330,
                                        "emergence_last_day",
                                        60,
                                        "bank_mortality",
                                        10))),
                // A chain that moves more than a class a day, an egg stage of one class, and entry from that class on.
                Arguments.of(
                        12,
                        "speirs",
                        "finmarchicus",
                        -3,
                        14,
                        Basins.withAdditions(
                                "speirs",
                                Map.of(
                                        "diapause_duration",
                                        6,
                                        "last_class_E",
                                        1,
                                        "diapause_first_class",
                                        1,
                                        "diapause_entry_fraction",
                                        0.01))));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void agreesWithThePlainKernel(
            long seed, String model, String species, double coldest, double warmest, Map<String, ?> changes) {
        SplittableRandom random = new SplittableRandom(seed);
        // Helgolandicus is seeded in the last cell alone, so the others are skipped until it reaches them.
        List<Cell> cells = IntStream.range(0, CELLS)
                .mapToObj(cell -> new Cell(40 + 5 * cell, -34.5 + cell, random.nextDouble(1e8, 1e9)))
                .toList();
        Simulation tuned = Basins.start(model, species, changes, cells, 1);
        PlainRates rates = PlainRates.of(model, Basins.parameters(model, species, changes));
        List<PlainCell> plain =
                cells.stream().map(cell -> new PlainCell(rates, cell.lat())).toList();
        List<double[]> expected = new ArrayList<>();
        List<double[]> actual = new ArrayList<>();
        for (int first = 0; first < DAYS; ) {
            int days = Math.min(random.nextInt(1, 15), 365 - first % 365);
            float[][] t = Basins.randomField(random, days, CELLS, coldest, warmest);
            float[][] td = Basins.randomField(random, days, CELLS, -2, 15);
            float[][] food = Basins.randomField(random, days, CELLS, -10, random.nextBoolean() ? 12 : 200);
            var surface = new Basins.RandomMoves(random, CELLS, 1);
            var deep = new Basins.RandomMoves(random, CELLS, 1);
            Frame frame = Basins.frame(
                    first % 365 + 1, t, td, food, Map.of("surface", surface.matrix(cells), "deep", deep.matrix(cells)));
            float[][] t60 = Basins.randomField(random, days, CELLS, -2, 10);
            float[][] bottom = Basins.randomField(random, days, CELLS, 20, 400);
            List<Tally> tallies = Basins.step(tuned, Basins.withOptional(frame, t60, bottom), CELLS);
            for (int day = 0; day < days; day++) {
                for (int cell = 0; cell < CELLS; cell++) {
                    double met = plain.get(cell).added.temperature(t[day][cell], t60[day][cell]);
                    plain.get(cell)
                            .day(
                                    met,
                                    td[day][cell],
                                    food[day][cell],
                                    bottom[day][cell],
                                    frame.dayOfYear() + day,
                                    first + day < 365
                                                    && (species.equals("finmarchicus")
                                                            || cells.get(cell).lon() >= -30)
                                            ? 100
                                            : 0);
                    expected.add(quantities(plain.get(cell), met, food[day][cell]));
                    actual.add(quantities(tallies.get(day), cell, model.equals("wilson")));
                }
            }
            plain.forEach(PlainCell::emptyThinClasses);
            double[][][] movedSurface = move(plain, cell -> cell.surface, surface, cells);
            double[][][] movedDeep = move(plain, cell -> cell.deep, deep, cells);
            for (int cell = 0; cell < CELLS; cell++) {
                plain.get(cell).surface = movedSurface[cell];
                plain.get(cell).deep = movedDeep[cell];
            }
            first += days;
        }
        for (int quantity = 0; quantity < expected.get(0).length; quantity++) {
            int q = quantity;
            double peak = expected.stream().mapToDouble(each -> each[q]).max().orElseThrow();
            double worst = IntStream.range(0, expected.size())
                    .mapToDouble(i -> Math.abs(expected.get(i)[q] - actual.get(i)[q]))
                    .max()
                    .orElseThrow();
            assertThat(worst).as("quantity %d, whose peak is %g", q, peak).isLessThanOrEqualTo(1e-5 * peak + 1e-20);
        }
    }

    private static double[] quantities(PlainCell cell, double t, double food) {
        double[] stages = cell.abundance();
        return DoubleStream.concat(
                        DoubleStream.of(stages),
                        DoubleStream.of(
                                cell.biomass() / 1000,
                                cell.diapauseBiomass() / 1000,
                                cell.eggs(t, food),
                                cell.eggs(t, food),
                                stages[12] / 2,
                                cell.summedAdultLength()))
                .toArray();
    }

    private static double[] quantities(Tally day, int cell, boolean lengths) {
        return DoubleStream.concat(
                        IntStream.range(0, 14)
                                .mapToDouble(stage -> day.sums(BasinOutputs.ABUNDANCE)[stage * CELLS + cell]),
                        DoubleStream.of(
                                day.sums(BasinOutputs.BIOMASS)[cell],
                                day.sums(BasinOutputs.DIAPAUSE_BIOMASS)[cell],
                                day.sums(BasinOutputs.EGGS)[cell],
                                day.sums(BasinOutputs.EGG_RATE)[cell],
                                day.weights(BasinOutputs.EGG_RATE)[cell],
                                lengths ? day.sums(BasinOutputs.LENGTH)[cell] : 0))
                .toArray();
    }

    private static double[][][] move(
            List<PlainCell> plain, Function<PlainCell, double[][]> layer, Basins.RandomMoves moves, List<Cell> cells) {
        double[][] shape = layer.apply(plain.get(0));
        double[][][] moved = new double[CELLS][shape.length][shape[0].length];
        for (int from = 0; from < CELLS; from++) {
            for (int to : moves.targets[from]) {
                double share = cells.get(from).area() / cells.get(to).area() / Basins.RandomMoves.PARTS;
                for (int b = 0; b < shape.length; b++) {
                    for (int i = 0; i < shape[0].length; i++) {
                        moved[to][b][i] += share * layer.apply(plain.get(from))[b][i];
                    }
                }
            }
        }
        return moved;
    }
}
