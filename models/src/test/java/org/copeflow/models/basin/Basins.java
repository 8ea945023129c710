package org.copeflow.models.basin;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.Frame;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.api.Setup;
import org.copeflow.models.api.Simulation;
import org.copeflow.models.api.Tally;
import org.copeflow.models.api.TransportMatrix;
import org.copeflow.models.api.Workers;
import org.copeflow.models.basin.speirs.Speirs;
import org.copeflow.models.basin.wilson.Wilson;

/** Builds the pieces of a basin run for tests. */
final class Basins {
    /** Every addition that both models have, switched on. */
    private static final Map<String, Object> ADDITIONS = Map.ofEntries(
            Map.entry("warm_layer_avoidance", 0.7),
            Map.entry("warm_mortality", 0.01),
            Map.entry("seasonal_mortality_amplitude", 0.8),
            Map.entry("seasonal_mortality_peak_day", -20),
            Map.entry("seasonal_mortality_adult_share", 0.4),
            Map.entry("diapause_mortality", 0.002),
            Map.entry("diapause_mortality_q10", 2.9),
            Map.entry("bank_mortality", 0.06),
            Map.entry("bank_depth_scale", 56),
            Map.entry("diapause_chain", true),
            Map.entry("diapause_classes", 12),
            Map.entry("emergence_first_day", -10),
            Map.entry("emergence_days", 120),
            Map.entry("emergence_latitude_shift", 1.9),
            Map.entry("emergence_temperature_shift", -3.3),
            Map.entry("emergence_rate", 0.05),
            Map.entry("adult_starvation_factor", 0.1),
            Map.entry("nauplius_mortality_factor", 0.9),
            Map.entry("copepodite_mortality_factor", 3),
            Map.entry("C5_mortality_factor", 0.3),
            Map.entry("development_factor", 1.2),
            Map.entry("egg_rate_factor", 1.1));

    private Basins() {}

    /** A model's additions, all on but for the two that only save time, with some changes. */
    static Map<String, Object> withAdditions(String model, Map<String, ?> changes) {
        Map<String, Object> all = new HashMap<>(ADDITIONS);
        all.putAll(
                model.equals("wilson")
                        ? Map.of("emergence_window", true)
                        : Map.of("diapause_q10", 2.5, "starvation_food_factor", 1.9));
        all.putAll(changes);
        return all;
    }

    /** The same frame with the two optional fields. */
    static Frame withOptional(Frame frame, float[][] subsurface, float[][] bottom) {
        Map<String, float[][]> fields = new HashMap<>(frame.fields());
        fields.putAll(Map.of("subsurface_temperature", subsurface, "bathymetry", bottom));
        return new Frame(frame.dayOfYear(), frame.days(), frame.yearLength(), fields, frame.transport());
    }

    static BasinModel model(String name) {
        return name.equals("wilson") ? new Wilson() : new Speirs();
    }

    static Parameters parameters(String model, String species, Map<String, ?> changes) {
        return new Parameters(model(model).parameters(species), changes);
    }

    static Simulation start(String model, String species, Map<String, ?> changes, List<Cell> cells, int threads) {
        return model(model)
                .start(new Setup(
                        species, parameters(model, species, changes), cells, new Workers(new ForkJoinPool(threads))));
    }

    static Frame frame(
            int dayOfYear,
            float[][] temperature,
            float[][] deep,
            float[][] food,
            Map<String, TransportMatrix> transport) {
        return new Frame(
                dayOfYear,
                food.length,
                365,
                Map.of("temperature", temperature, "deep_temperature", deep, "food", food),
                transport);
    }

    /** Steps a frame, and returns a tally for each of its days. */
    static List<Tally> step(Simulation simulation, Frame frame, int cells) {
        List<Tally> days = Stream.generate(() -> new Tally(simulation.outputs(), cells))
                .limit(frame.days())
                .toList();
        simulation.step(frame, days::get);
        return days;
    }

    static List<Cell> randomCells(SplittableRandom random, int count) {
        return Stream.generate(
                        () -> new Cell(random.nextInt(40), random.nextDouble(-40, 0), random.nextDouble(1e8, 1e9)))
                .limit(count)
                .toList();
    }

    static float[][] randomField(SplittableRandom random, int days, int cells, double min, double max) {
        float[][] field = new float[days][cells];
        for (float[] day : field) {
            for (int cell = 0; cell < cells; cell++) {
                day[cell] = (float) Math.max(min < -3 ? 0 : min, random.nextDouble(min, max));
            }
        }
        return field;
    }

    /** Each cell sends eighths of its animals to cells nearby; those that fall off the ends are exported. */
    static final class RandomMoves {
        static final int PARTS = 8;
        final int[][] targets;

        RandomMoves(SplittableRandom random, int cells, int reach) {
            targets = new int[cells][];
            Arrays.setAll(
                    targets,
                    cell -> random.ints(PARTS, cell - reach, cell + reach + 1)
                            .filter(to -> to >= 0 && to < cells)
                            .toArray());
        }

        TransportMatrix matrix(List<Cell> cells) {
            int[] starts = new int[cells.size() + 1];
            float[] exported = new float[cells.size()];
            for (int cell = 0; cell < cells.size(); cell++) {
                starts[cell + 1] = starts[cell] + targets[cell].length;
                exported[cell] = 1 - targets[cell].length / (float) PARTS;
            }
            int[] destinations = Stream.of(targets).flatMapToInt(IntStream::of).toArray();
            float[] fractions = new float[destinations.length];
            Arrays.fill(fractions, 1f / PARTS);
            return new TransportMatrix(cells, starts, destinations, fractions, exported);
        }
    }
}
