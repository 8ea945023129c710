package org.copeflow.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.ForcingNeed;
import org.copeflow.models.api.Frame;
import org.copeflow.models.api.Ledger;
import org.copeflow.models.api.Model;
import org.copeflow.models.api.Output;
import org.copeflow.models.api.Parameter;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.api.Recorder;
import org.copeflow.models.api.Setup;
import org.copeflow.models.api.Simulation;
import org.copeflow.models.api.Tally;
import org.copeflow.models.api.Workers;
import org.copeflow.models.common.MassTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The properties that all the single-station models must have, on random forcing. */
class StationModelsTest {
    private static final int WEEKS = 60;

    private static Model model(String name) {
        return Model.available().stream()
                .filter(model -> model.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private static Parameters parameters(String name, Map<String, ?> changes) {
        Map<String, Object> all = new HashMap<>(
                switch (name) {
                    case "brennan" ->
                        Map.of(
                                "start_particles",
                                100,
                                "start_eggs",
                                2000,
                                "thinning_threshold",
                                30,
                                "history_particles",
                                100,
                                "dormant_cost",
                                0.6,
                                "dormant_cost_C4",
                                1.0);
                    case "bandara" ->
                        Map.of("max_population", 6000, "seed_fraction", 0.002, "seed_days", 100, "max_eggs", 100);
                    default -> Map.of("probe_count", 3);
                });
        all.putAll(changes);
        return new Parameters(model(name).parameters(model(name).species().get(0)), all);
    }

    private static Simulation start(String name, Map<String, ?> changes, int threads) {
        Model model = model(name);
        return model.start(new Setup(
                model.species().get(0),
                parameters(name, changes),
                List.of(new Cell(50, 0, 1)),
                new Workers(new ForkJoinPool(threads))));
    }

    private static Frame frame(String name, int week, double food, double upwelling) {
        SplittableRandom random = new SplittableRandom(week);
        Map<String, float[][]> fields = new HashMap<>();
        for (ForcingNeed need : model(name).forcing(parameters(name, Map.of()))) {
            float[][] samples = new float[7 * need.samplesPerDay()]
                    [Math.max(1, need.depths().size())];
            for (int k = 0; k < samples.length; k++) {
                double sun = -Math.cos(2 * Math.PI * k / need.samplesPerDay());
                double noise = random.nextDouble(0.8, 1.2);
                for (int z = 0; z < samples[k].length; z++) {
                    samples[k][z] = (float)
                            switch (need.name()) {
                                case "temperature" -> noise * (3 + 4 * Math.exp(-z / 50.0));
                                case "food" -> noise * food * Math.exp(-Math.abs(z - 20) / 30.0);
                                case "par" -> 200 * Math.max(0, sun);
                                case "daily_mean_par" -> 70 * noise;
                                case "sun_height" -> sun;
                                case "mixed_layer_depth" -> 20 * noise;
                                case "w" -> upwelling;
                                default -> 0;
                            };
                }
            }
            fields.put(need.name(), samples);
        }
        return new Frame(1 + 7 * (week % 52), 7, 364, fields, Map.of());
    }

    /** Everything that a simulation reports: a tally for each week, and its ledgers' rows. */
    private static final class Results implements Recorder {
        final List<Tally> weeks = new ArrayList<>();
        final List<Object> everything = new ArrayList<>();
        private List<Output> outputs = List.of();

        Results step(Simulation simulation, String name, int from, int to, double food, double upwelling) {
            outputs = simulation.outputs();
            for (int week = from; week < to; week++) {
                weeks.add(new Tally(outputs, 1));
                simulation.step(frame(name, week, food, upwelling), this);
                outputs.forEach(output -> everything.add(Arrays.toString(tally(0).sums(output))));
            }
            return this;
        }

        @Override
        public Tally tally(int day) {
            return weeks.get(weeks.size() - 1);
        }

        @Override
        public void row(Ledger ledger, int day, List<?> cells) {
            assertThat(cells).hasSameSizeAs(ledger.columns());
            everything.add(cells);
        }

        double[] sums(String name, int week) {
            return weeks.get(week)
                    .sums(outputs.stream()
                            .filter(output -> output.name().equals(name))
                            .findFirst()
                            .orElseThrow());
        }

        double largest(String name) {
            return IntStream.range(0, weeks.size())
                    .mapToDouble(week -> DoubleStream.of(sums(name, week))
                            .map(Math::abs)
                            .max()
                            .orElseThrow())
                    .max()
                    .orElseThrow();
        }
    }

    private static Results run(String name, Map<String, ?> changes, int weeks) {
        return new Results().step(start(name, changes, 1), name, 0, weeks, 120, 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"brennan", "bandara", "terui"})
    void threadsAndRestartsChangeNoBit(String name) throws IOException {
        Results broken = new Results();
        Simulation simulation = start(name, Map.of(), 2);
        for (int week = 0; week < WEEKS; week += 10) {
            broken.step(simulation, name, week, week + 10, 120, 0);
            var saved = new ByteArrayOutputStream();
            simulation.save(new DataOutputStream(saved));
            simulation = start(name, Map.of(), 2);
            simulation.restore(new DataInputStream(new ByteArrayInputStream(saved.toByteArray())));
        }
        assertThat(broken.everything).isEqualTo(run(name, Map.of(), WEEKS).everything);
    }

    @ParameterizedTest
    @ValueSource(strings = {"brennan", "bandara"})
    void anotherSeedGivesAnotherResult(String name) {
        assertThat(run(name, Map.of("seed", 2), 8).everything).isNotEqualTo(run(name, Map.of(), 8).everything);
    }

    @ParameterizedTest
    @CsvSource({"brennan, 1e-11", "bandara, 1e-5"})
    void carbonIsAccountedForThroughAWholeLifeCycle(String name, double tolerance) {
        Results results = run(name, Map.of(), WEEKS);
        assertThat(results.largest("eggs_released")).isPositive();
        assertThat(results.largest("diapause_abundance")).isPositive();
        assertThat(results.largest("carbon_residual")).isLessThan(tolerance * results.largest("carbon"));
    }

    @Test
    void theBoxKeepsItsNitrogenAndSilicon() {
        Results results = run("terui", Map.of(), WEEKS);
        assertThat(results.largest("copepodite_nitrogen")).isPositive();
        assertThat(results.largest("nitrogen_residual") / 7).isLessThan(1e-12);
        assertThat(results.largest("silicon_residual") / 7).isLessThan(1e-12);
    }

    @Test
    void probesAffectNothing() {
        assertThat(run("terui", Map.of("probe_count", 50), 20).sums("PL", 19))
                .isEqualTo(run("terui", Map.of("probe_count", 0), 20).sums("PL", 19));
    }

    @ParameterizedTest
    @ValueSource(strings = {"brennan", "bandara"})
    void anExtinctionIsReportedAndNotReseeded(String name) {
        Simulation simulation = start(name, Map.of(), 1);
        Results results = new Results().step(simulation, name, 0, 40, 0, 0).step(simulation, name, 40, 50, 120, 0);
        assertThat(simulation.findings()).singleElement().asString().contains("died out after", "not reseeded");
        assertThat(results.sums("abundance", 49)).containsOnly(0);
    }

    @Test
    void upwellingLiftsBrennansAnimals() {
        ToDoubleFunction<Double> meanBin = upwelling -> {
            double[] bins = new Results()
                    .step(start("brennan", Map.of(), 1), "brennan", 0, 6, 120, upwelling)
                    .sums("abundance_by_depth", 5);
            return IntStream.range(0, 35).mapToDouble(bin -> bin * bins[bin]).sum()
                    / DoubleStream.of(bins).limit(35).sum();
        };
        // A steady 1 mm/s displaces them by w / theta = 10 m, which is one bin.
        assertThat(meanBin.applyAsDouble(-1e-3) - meanBin.applyAsDouble(0.0)).isCloseTo(1, within(0.2));
    }

    @ParameterizedTest
    @ValueSource(strings = {"brennan", "bandara", "terui"})
    void everySwitchChangesTheResult(String name) {
        List<Object> original = run(name, Map.of(), WEEKS).everything;
        for (Parameter parameter : model(name).parameters(model(name).species().get(0))) {
            List<?> others = parameter.defaultValue() instanceof Boolean on
                    ? List.of(!on)
                    : parameter.choices().stream().skip(1).toList();
            // Nothing starves on this forcing; the next test covers that switch.
            for (Object other : parameter.name().equals("starvation") ? List.of() : others) {
                assertThat(run(name, Map.of(parameter.name(), other), WEEKS)
                                .everything
                                .equals(original))
                        .as("%s = %s", parameter.name(), other)
                        .isFalse();
            }
        }
    }

    @Test
    void starvationAsARiskKillsLaterThanStarvationAsDeath() {
        Function<String, List<Object>> starved = how -> {
            Simulation simulation = start("brennan", Map.of("starvation", how), 1);
            return new Results().step(simulation, "brennan", 0, 6, 0, 0).everything;
        };
        assertThat(starved.apply("death").toString()).contains("starved");
        assertThat(starved.apply("risk").toString()).doesNotContain("starved").contains("thinned");
    }

    @Test
    void theMassTableKeepsSixDigits() {
        MassTable table = new MassTable(mass -> Math.pow(mass, 0.75));
        new SplittableRandom(1)
                .doubles(5000, -5, 12)
                .map(Math::exp)
                .forEach(mass ->
                        assertThat(table.at(mass) / Math.pow(mass, 0.75)).isCloseTo(1, within(1e-6)));
    }
}
