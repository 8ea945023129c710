package org.copeflow.benchmarks;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.copeflow.models.api.TransportMatrix;
import org.copeflow.pipeline.config.Configuration;

/**
 * A week's transport matrices on a fine grid over the Gulf Stream and the Canadian shelf, by each method, against those of a
 * large ensemble of particles. The argument is the published configuration.
 */
public final class MatrixBenchmark {
    private static final int MANY = 5000;
    private static final List<String> WEEK = List.of(
            "domain.lat=[35,50]",
            "domain.lon=[-72,-42]",
            "domain.resolution=[0.078125,0.15625]",
            "time.spin_up_years=0",
            "time.end=2001-01-08",
            "transport.cache=\"\"");

    private MatrixBenchmark() {}

    public static void main(String[] args) {
        Stepping many = week(args[0], "transport.particles=" + MANY, "transport.seed=2");
        for (String method : List.of("particles", "gaussian")) {
            Stepping few = week(args[0], "transport.method=" + method);
            for (String layer : List.of("surface", "deep")) {
                compare(method + ", " + layer, many, layer, few);
            }
        }
    }

    private static Stepping week(String configuration, String... more) {
        List<String> settings = new ArrayList<>(WEEK);
        settings.addAll(List.of(more));
        return Stepping.of(new Configuration(Path.of(configuration), settings, System.getenv()));
    }

    private static void compare(String what, Stepping reference, String layer, Stepping trial) {
        TransportMatrix many = matrix(reference, layer);
        TransportMatrix few = matrix(trial, layer);
        double[] areas = reference.sea().areas();
        double[] misplaced = new double[areas.length];
        double[] uneven = new double[areas.length];
        long entries = 0;
        for (int cell = 0; cell < areas.length; cell++) {
            Map<Integer, Double> differences = new HashMap<>();
            for (int i = 0; i < many.origins(cell); i++) {
                differences.merge(many.origin(cell, i), (double) many.share(cell, i), Double::sum);
            }
            for (int i = 0; i < few.origins(cell); i++) {
                differences.merge(few.origin(cell, i), (double) -few.share(cell, i), Double::sum);
            }
            for (Map.Entry<Integer, Double> entry : differences.entrySet()) {
                misplaced[entry.getKey()] += Math.abs(entry.getValue()) * areas[cell] / areas[entry.getKey()] / 2;
                uneven[cell] += entry.getValue();
            }
            entries += few.origins(cell);
        }
        System.out.printf(
                Locale.ROOT,
                "%s: %.1f %% of a cell's animals misplaced, and %.1f %% in the worst cell in a hundred; a uniform density is out by %.1f %% (root mean square); %.1f origins for each of %d cells%n",
                what,
                100 * DoubleStream.of(misplaced).average().orElseThrow(),
                100 * DoubleStream.of(misplaced).sorted().toArray()[areas.length * 99 / 100],
                100
                        * Math.sqrt(DoubleStream.of(uneven)
                                .map(error -> error * error)
                                .average()
                                .orElseThrow()),
                (double) entries / areas.length,
                areas.length);
    }

    private static TransportMatrix matrix(Stepping week, String layer) {
        return requireNonNull(week.frames().get(0).transport().get(layer));
    }
}
