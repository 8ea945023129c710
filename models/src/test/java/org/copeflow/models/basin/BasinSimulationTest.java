package org.copeflow.models.basin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.Frame;
import org.copeflow.models.api.InvalidInputException;
import org.copeflow.models.api.Recorder;
import org.copeflow.models.api.Simulation;
import org.copeflow.models.api.Tally;
import org.copeflow.models.api.TransportMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BasinSimulationTest {
    /** Many pieces of work, so that threads hand rows to each other. */
    private static final int CELLS = 2500;

    private final SplittableRandom random = new SplittableRandom(7);
    private final List<Cell> cells = Basins.randomCells(random, CELLS);

    private List<Frame> frames(int count) {
        return IntStream.range(0, count)
                .mapToObj(week -> Basins.frame(
                        1 + 7 * week,
                        Basins.randomField(random, 7, CELLS, 8, 12),
                        Basins.randomField(random, 7, CELLS, 0, 8),
                        Basins.randomField(random, 7, CELLS, 40, 100),
                        Map.of(
                                "surface",
                                        new Basins.RandomMoves(random, CELLS, week % 2 == 0 ? 40 : 1500).matrix(cells),
                                "deep", new Basins.RandomMoves(random, CELLS, 3).matrix(cells))))
                .toList();
    }

    private static byte[] saved(Simulation simulation) throws IOException {
        var bytes = new ByteArrayOutputStream();
        simulation.save(new DataOutputStream(bytes));
        return bytes.toByteArray();
    }

    @Test
    void threadsRecordingAndRestartsChangeNoBit() throws IOException {
        List<Frame> frames = frames(10);
        Simulation unbroken = Basins.start("wilson", "helgolandicus", Map.of(), cells, 1);
        frames.forEach(frame -> unbroken.step(frame, Recorder.NOTHING));

        Simulation before = Basins.start("wilson", "helgolandicus", Map.of(), cells, 3);
        frames.subList(0, 8).forEach(frame -> Basins.step(before, frame, CELLS));
        Simulation after = Basins.start("wilson", "helgolandicus", Map.of(), cells, 2);
        after.restore(new DataInputStream(new ByteArrayInputStream(saved(before))));
        frames.subList(8, 10).forEach(frame -> after.step(frame, Recorder.NOTHING));

        assertThat(Arrays.mismatch(saved(after), saved(unbroken))).isEqualTo(-1);
    }

    @Test
    void withoutBirthsOrDeathsEveryAnimalIsPresentOrExported() {
        Map<String, Object> immortal = Map.of(
                "background_fraction",
                0,
                "adult_mortality",
                0,
                "diapause_mortality",
                0,
                "egg_rate_intercept",
                0,
                "egg_rate_slope",
                0,
                "seed_days",
                10);
        Simulation simulation = Basins.start("speirs", "finmarchicus", immortal, cells, 2);
        double[] exported = new double[2];
        double present = 0;
        for (Frame frame : frames(14)) {
            List<Tally> days = Basins.step(simulation, frame, CELLS);
            double[] abundance = days.get(6).sums(BasinOutputs.ABUNDANCE);
            present = exported[0]
                    + exported[1]
                    + IntStream.range(0, abundance.length)
                            .mapToDouble(
                                    i -> abundance[i] * cells.get(i % CELLS).area())
                            .sum();
            Arrays.setAll(exported, layer -> exported[layer] + days.get(6).sums(BasinOutputs.EXPORT)[layer]);
        }
        double seeded = 10 * 100 * cells.stream().mapToDouble(Cell::area).sum();
        assertThat(DoubleStream.of(exported).min().orElseThrow()).isPositive();
        assertThat(present / seeded).isCloseTo(1, within(1e-7));
    }

    @Test
    void aMatrixThatLosesAnimalsIsRefused() {
        assertThatThrownBy(() -> new TransportMatrix(
                        cells.subList(0, 1), new int[] {0, 1}, new int[] {0}, new float[] {0.9f}, new float[] {0}))
                .hasMessageContaining("would not conserve");
    }

    @ParameterizedTest
    @CsvSource({
        "41, 0, 1, temperature is 41",
        "5, -4, 1, deep_temperature is -4",
        "5, 0, -1, food is -1",
        "5, 0, NaN, food is NaN"
    })
    void impossibleForcingIsRefused(float t, float td, float food, String message) {
        Simulation simulation = Basins.start("wilson", "finmarchicus", Map.of(), cells.subList(0, 1), 1);
        Frame frame = Basins.frame(1, new float[][] {{t}}, new float[][] {{td}}, new float[][] {{food}}, Map.of());
        assertThatThrownBy(() -> simulation.step(frame, Recorder.NOTHING))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void bothRangeMessagesNameTheDayAndTheBasinOneNamesTheCell() {
        List<Cell> two = List.of(new Cell(60, 0, 1), new Cell(61.5, -2.25, 1));
        float[][] valid = {{5, 5}, {5, 5}};
        Frame frame = Basins.frame(10, new float[][] {{5, 5}, {5, 41}}, valid, valid, Map.of());
        assertThatThrownBy(() ->
                        Basins.start("wilson", "finmarchicus", Map.of(), two, 1).step(frame, Recorder.NOTHING))
                .hasMessage("temperature is 41.0 at latitude 61.50, longitude -2.25 on day 11 of the year;"
                        + " it must be from -3 to 40 degC.");
        assertThatThrownBy(() -> frame.field("temperature", -3, 40))
                .isInstanceOf(InvalidInputException.class)
                .hasMessage("temperature is 41.0 on day 11 of the year; it must be from -3.0 to 40.0.");
    }

    @Test
    void helgolandicusIsSeededOnlyInTheEastAndSaysSo() {
        assertThat(Basins.start("wilson", "helgolandicus", Map.of(), List.of(new Cell(44, 297, 1)), 1)
                        .warnings())
                .singleElement()
                .asString()
                .contains("seed_west");
        assertThat(Basins.start("wilson", "helgolandicus", Map.of(), List.of(new Cell(50, 356, 1)), 1)
                        .warnings())
                .isEmpty();
    }

    @Test
    void badParametersAreRefusedByName() {
        assertThatThrownBy(() -> Basins.start("wilson", "finmarchicus", Map.of("adult_mortality", -1), cells, 1))
                .hasMessage("adult_mortality must be a number from 0 to 10, not -1.");
        assertThatThrownBy(() -> Basins.start("wilson", "finmarchicus", Map.of("size_classes", 2.5), cells, 1))
                .hasMessageContaining("a whole number");
        assertThatThrownBy(() -> Basins.start("wilson", "finmarchicus", Map.of("last_class_N1", 2), cells, 1))
                .hasMessageContaining("must rise");
    }
}
