package org.copeflow.models.basin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.Frame;
import org.copeflow.models.api.Output;
import org.copeflow.models.api.Recorder;
import org.copeflow.models.api.Tally;
import org.copeflow.models.common.Stage;
import org.copeflow.models.drift.DriftingSimulation;
import org.copeflow.models.drift.Inflow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Open edges and tags of origin, on seeded random forcing and transport. */
class DriftTest {
    private static final int CELLS = 40;
    private static final int DAYS = 7;
    private static final int STAGES = Stage.DIAPAUSE + 1;

    private final SplittableRandom random = new SplittableRandom(5);
    private final List<Cell> cells = Basins.randomCells(random, CELLS);
    private final Inflow entries =
            new Inflow(new int[] {0, 1, 1, 39}, new int[] {0, 0, 1, 39}, new float[] {0.4f, 0.1f, 0.2f, 0.3f});
    private final Map<String, Inflow> inflows = Map.of("surface", entries, "deep", entries);
    private final Map<String, int[]> regions = new TreeMap<>(Map.of(
            "east",
            IntStream.range(25, 35).toArray(),
            "west",
            IntStream.range(0, 12).toArray()));

    private DriftingSimulation open(String model, Map<String, ?> changes) {
        var simulation = (DriftingSimulation) Basins.start(model, "finmarchicus", changes, cells, 2);
        simulation.openEdges();
        return simulation;
    }

    private List<Frame> frames(int weeks) {
        return IntStream.range(0, weeks)
                .mapToObj(week -> Basins.frame(
                        1 + DAYS * (week % 52),
                        Basins.randomField(random, DAYS, CELLS, 4, 12),
                        Basins.randomField(random, DAYS, CELLS, 0, 8),
                        Basins.randomField(random, DAYS, CELLS, 5, 200),
                        Map.of(
                                "surface",
                                new Basins.RandomMoves(random, CELLS, 2).matrix(cells),
                                "deep",
                                new Basins.RandomMoves(random, CELLS, 1).matrix(cells))))
                .toList();
    }

    /** Steps a frame, and returns its last day's outputs by name. */
    private Map<String, float[]> step(DriftingSimulation simulation, Frame frame, Map<Integer, float[]> outside) {
        Tally last = Basins.step(simulation, frame, CELLS).get(DAYS - 1);
        simulation.admit(inflows, outside, last);
        return simulation.outputs().stream().collect(Collectors.toMap(Output::name, output -> last.result(output, 1)));
    }

    private double animals(float[] abundance) {
        return IntStream.range(0, abundance.length)
                .mapToDouble(i -> abundance[i] * cells.get(i % CELLS).area())
                .sum();
    }

    private static Map<Integer, float[]> outside(float density) {
        float[] stages = new float[STAGES];
        Arrays.fill(stages, density);
        return Map.of(0, stages, 1, stages, 39, stages);
    }

    /** With no deaths and no eggs, only the edges change the number of animals. */
    private static Map<String, Object> immortal(String model) {
        Map<String, Object> values = new HashMap<>(Map.of(
                "background_fraction",
                0,
                "adult_mortality",
                0,
                "diapause_mortality",
                0,
                "egg_rate_factor",
                0,
                "seed_days",
                DAYS));
        values.putAll(model.equals("speirs") ? Map.of("starvation_mortality", 0) : Map.of());
        return values;
    }

    @ParameterizedTest
    @CsvSource({"speirs, false", "speirs, true", "wilson, false", "wilson, true"})
    void theStockChangesByImportLessExport(String model, boolean nested) {
        DriftingSimulation simulation = open(model, immortal(model));
        Map<String, float[]> before = Map.of();
        double diapausersImported = 0;
        for (Frame frame : frames(25)) {
            Stream.of(frame.field("food")).forEach(day -> Arrays.fill(day, 400));
            Stream.of(frame.field("temperature")).forEach(day -> Arrays.fill(day, 6));
            Map<String, float[]> now = step(simulation, frame, nested ? outside(30) : null);
            if (!before.isEmpty()) {
                double imported = before.get("import")[0] + (double) before.get("import")[1];
                double exported = before.get("export")[0] + (double) before.get("export")[1];
                assertThat(imported).isGreaterThan(1e-3 * animals(now.get("abundance")));
                assertThat(animals(now.get("abundance")))
                        .isCloseTo(animals(before.get("abundance")) + imported - exported, withinPercentage(1e-3));
            }
            before = now;
            diapausersImported += now.get("import")[1];
        }
        assertThat(diapausersImported).isPositive();
    }

    @ParameterizedTest
    @ValueSource(strings = {"speirs", "wilson"})
    void aParentsAnimalsEnterAnEmptyDomainInTheirNumbers(String model) {
        float[] imported = step(open(model, Map.of("seed_eggs", 0)), frames(1).get(0), outside(30))
                .get("import");
        double water = IntStream.range(0, 4)
                .mapToDouble(
                        e -> entries.shares()[e] * cells.get(entries.cells()[e]).area())
                .sum();
        assertThat((double) imported[0]).isCloseTo(13 * 30 * water, withinPercentage(1e-3));
        assertThat((double) imported[1]).isCloseTo(30 * water, withinPercentage(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"speirs, false", "speirs, true", "wilson, false", "wilson, true"})
    void originsSumToTheUntaggedStockWhichTheyLeaveUnchanged(String model, boolean additions) {
        Map<String, Object> changes = additions
                ? Basins.withAdditions(model, Map.of("extinction_density", 0.01, "daily_deaths", true))
                : Map.of();
        DriftingSimulation plain = open(model, changes);
        DriftingSimulation tagged = open(model, changes);
        tagged.tagOrigins(regions);
        List<Frame> frames = frames(70);
        for (Frame frame : frames.subList(0, 20)) {
            for (DriftingSimulation each : List.of(plain, tagged)) {
                each.step(frame, Recorder.NOTHING);
                each.admit(inflows, null, null);
            }
        }
        float[] stock = {};
        for (Frame frame : frames.subList(20, 70)) {
            float[] abundance = step(plain, frame, null).get("abundance");
            Map<String, float[]> outputs = step(tagged, frame, null);
            assertThat(outputs.get("abundance")).isEqualTo(abundance);
            stock = outputs.get("stock_by_origin");
            for (int cell = 0; cell < CELLS; cell++) {
                double whole = sum(abundance, cell, Stage.C1.index(), STAGES);
                assertThat(sum(stock, cell, 0, 4)).isCloseTo(whole, within(2e-5 * whole + 1e-12));
                double late = sum(abundance, cell, Stage.C5.index(), Stage.DIAPAUSE);
                assertThat(sum(outputs.get("c5_and_adults_by_origin"), cell, 0, 4))
                        .isCloseTo(late, within(2e-5 * late + 1e-12));
            }
        }
        for (int origin = 0; origin < 4; origin++) {
            assertThat(animals(Arrays.copyOfRange(stock, origin * CELLS, (origin + 1) * CELLS)))
                    .isPositive();
        }
    }

    private static double sum(float[] values, int cell, int from, int to) {
        return IntStream.range(from, to)
                .mapToDouble(slab -> values[slab * CELLS + cell])
                .sum();
    }

    @Test
    void withoutTransportAnimalsStayWhereTheyWereSeededAndKeepThatTag() {
        var simulation = (DriftingSimulation) Basins.start("speirs", "finmarchicus", Map.of(), cells, 1);
        simulation.seedOnly(regions.get("east"));
        simulation.tagOrigins(regions);
        float[] stock = {};
        for (Frame frame : frames(15)) {
            Frame closed = new Frame(frame.dayOfYear(), DAYS, 365, frame.fields(), Map.of());
            Output byOrigin = simulation.outputs().stream()
                    .filter(each -> each.name().equals("stock_by_origin"))
                    .findFirst()
                    .orElseThrow();
            stock = Basins.step(simulation, closed, CELLS).get(DAYS - 1).result(byOrigin, 1);
        }
        for (int i = 0; i < stock.length; i++) {
            assertThat(stock[i] > 0).isEqualTo(i >= 25 && i < 35);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"speirs", "wilson"})
    void aCheckpointHoldsTheImportsAndTheTags(String model) throws IOException {
        List<Frame> frames = frames(20);
        DriftingSimulation unbroken = open(model, Map.of());
        DriftingSimulation resumed = open(model, Map.of());
        DriftingSimulation otherRegions = open(model, Map.of());
        unbroken.tagOrigins(regions);
        resumed.tagOrigins(regions);
        otherRegions.tagOrigins(Map.of("east", new int[] {3}, "west", new int[] {4}));
        frames.subList(0, 15).forEach(frame -> step(unbroken, frame, outside(5)));
        var saved = new ByteArrayOutputStream();
        unbroken.save(new DataOutputStream(saved));
        resumed.restore(new DataInputStream(new ByteArrayInputStream(saved.toByteArray())));
        for (Frame frame : frames.subList(15, 20)) {
            Map<String, float[]> found = step(resumed, frame, outside(5));
            step(unbroken, frame, outside(5))
                    .forEach((name, values) ->
                            assertThat(found.get(name)).as(name).isEqualTo(values));
        }
        assertThatThrownBy(
                        () -> otherRegions.restore(new DataInputStream(new ByteArrayInputStream(saved.toByteArray()))))
                .hasMessageContaining("now hold other cells");
    }

    @Test
    void aMemberInALaneTakesInWhatItDoesAlone() {
        IntFunction<DriftingSimulation> member = i -> open("speirs", Map.of("adult_mortality", 0.01 + 0.01 * i));
        List<DriftingSimulation> together =
                IntStream.range(0, 7).mapToObj(member).toList();
        DriftingSimulation alone = member.apply(3);
        for (Frame frame : frames(20)) {
            List<Tally> tallies = together.stream()
                    .map(each -> new Tally(each.outputs(), CELLS))
                    .toList();
            together.get(0)
                    .stepTogether(
                            List.copyOf(together),
                            frame,
                            tallies.stream()
                                    .<Recorder>map(tally -> day -> day == DAYS - 1 ? tally : null)
                                    .toList());
            IntStream.range(0, 7).forEach(i -> together.get(i).admit(inflows, outside(i), tallies.get(i)));
            Map<String, float[]> expected = step(alone, frame, outside(3));
            together.get(3)
                    .outputs()
                    .forEach(output -> assertThat(tallies.get(3).result(output, 1))
                            .as(output.name())
                            .isEqualTo(expected.get(output.name())));
        }
    }
}
