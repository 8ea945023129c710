package org.copeflow.benchmarks;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.copeflow.models.api.Simulation;
import org.copeflow.models.api.Tally;
import org.copeflow.pipeline.config.Configuration;
import org.copeflow.processor.ProcessorSettings;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.CfCalendar;
import org.copeflow.spacetime.RunCalendar;

/**
 * A station configuration through the whole pipeline, against its bare stepping plus the start-up of a one-day run.
 * For Bandara's model it also gives individual-steps per CPU second.
 *
 * <p>Arguments: the launcher, the configuration, then any KEY=VALUE settings.
 */
public final class ColumnBenchmark {

    private ColumnBenchmark() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        List<String> settings = List.of(args).subList(2, args.length);
        Configuration configuration = new Configuration(Path.of(args[1]), settings, System.getenv());
        double bare = stepBare(configuration);
        CalendarDate start = configuration.producer().time().start();
        String secondDay = new RunCalendar(CfCalendar.NOLEAP, start).date(1).toString();
        double startUp = command(
                args[0],
                args[1],
                Stream.concat(
                                settings.stream().filter(each -> !each.startsWith("time.")),
                                Stream.of("time.end=" + secondDay))
                        .toList());
        double whole = command(args[0], args[1], settings);
        System.out.printf(
                Locale.ROOT,
                "%s: bare %.1f s, start-up %.1f s, pipeline %.1f s%n",
                Path.of(args[1]).getFileName(),
                bare,
                startUp,
                whole);
        Ratios.print("Pipeline over bare", (whole - startUp) / bare);
    }

    /** The seconds spent in the model's step on every core, with its outputs added up and thrown away. */
    private static double stepBare(Configuration configuration) {
        Stepping stepping = Stepping.of(configuration);
        ProcessorSettings settings = stepping.settings();
        Simulation simulation = stepping.start(Runtime.getRuntime().availableProcessors());
        Tally tally = new Tally(simulation.outputs(), 1);
        var system = (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
        long cpu = system.getProcessCpuTime();
        double seconds = stepping.time(simulation, day -> tally);
        if (settings.members().get(0).model().name().equals("bandara")) {
            double area = settings.members().get(0).parameters().number("column_area");
            double steps = 4
                    * area
                    * DoubleStream.of(tally.sums(simulation.outputs().get(0))).sum();
            System.out.printf(
                    Locale.ROOT,
                    "%.3g individual-steps, %.1f million per CPU second%n",
                    steps,
                    steps * 1e3 / (double) (system.getProcessCpuTime() - cpu));
        }
        return seconds;
    }

    private static double command(String launcher, String configuration, List<String> settings)
            throws IOException, InterruptedException {
        Launcher small = new Launcher(Path.of(launcher), "-Xmx300m");
        return small.finish(small.run(configuration, settings), process -> {}).seconds();
    }
}
