package org.copeflow.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.copeflow.models.api.Recorder;
import org.copeflow.models.api.Simulation;
import org.copeflow.models.api.Tally;
import org.copeflow.pipeline.config.Configuration;

/**
 * Biology plus transport of Wilson's finmarchicus in the last of some years, on one thread and on two, against the C
 * baseline. Reading and particle tracking are timed in neither.
 *
 * <p>Arguments: the configuration, the years, and optionally the baseline's basin_baseline.py.
 */
public final class BasinBenchmark {
    private BasinBenchmark() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        Stepping stepping = Stepping.of(new Configuration(Path.of(args[0]), List.of(), System.getenv()));
        int years = Integer.parseInt(args[1]);
        double one = speed(stepping, 1, years);
        if (args.length > 2) {
            Target.atLeast(
                    "Over the baseline",
                    one
                            / new Baseline(args[2])
                                    .speed("finmarchicus", 1, stepping.sea().size()),
                    5);
        }
        Target.atLeast("Two threads over one", speed(stepping, 2, years) / one, 1.7);
    }

    private static double speed(Stepping stepping, int threads, int years) {
        Simulation simulation = stepping.start(threads);
        double speed = 0;
        for (int year = 1; year <= years; year++) {
            speed = stepping.sea().size() / stepping.time(simulation, Recorder.NOTHING);
            System.out.printf(Locale.ROOT, "Threads %d, year %d: %.0f cell-years/s%n", threads, year, speed);
        }
        Tally tally = new Tally(simulation.outputs(), stepping.sea().size());
        System.out.printf(
                Locale.ROOT,
                "Threads %d, a year with every output added up: %.0f cell-years/s%n",
                threads,
                stepping.sea().size() / stepping.time(simulation, day -> tally));
        return speed;
    }
}
