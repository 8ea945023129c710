package org.copeflow.benchmarks;

import com.sun.management.OperatingSystemMXBean;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.copeflow.cli.config.Configuration;
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.Frame;
import org.copeflow.models.api.Simulation;
import org.copeflow.models.api.Tally;
import org.copeflow.models.api.Workers;
import org.copeflow.processor.FrameDecoder;
import org.copeflow.processor.ProcessorSettings;
import org.copeflow.producer.Forcing;
import org.copeflow.producer.ForcingProducer;
import org.copeflow.schemas.wire.ForcingFrame;
import org.copeflow.schemas.wire.ForcingHeader;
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
    private static final double TARGET = 1.5;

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
        double ratio = (whole - startUp) / bare;
        System.out.printf(
                Locale.ROOT,
                "%s: bare %.1f s, start-up %.1f s, pipeline %.1f s; ratio %.2f, and the target of %.1f is %s%n",
                Path.of(args[1]).getFileName(),
                bare,
                startUp,
                whole,
                ratio,
                TARGET,
                ratio <= TARGET ? "met" : "MISSED");
    }

    /** The seconds spent in the model's step on every core, with its outputs added up and thrown away. */
    private static double stepBare(Configuration configuration) {
        ProcessorSettings settings = configuration.processor();
        ForkJoinPool pool = new ForkJoinPool();
        Forcing forcing = new Forcing(
                configuration.producer(), settings.needs(), settings.optionalNeeds(), pool, System.err::println);
        ForcingHeader header = forcing.header("", List.of());
        List<Cell> cells = ProcessorSettings.cells(forcing.sea());
        FrameDecoder decoder = new FrameDecoder(header, cells);
        List<Frame> frames = ForcingProducer.messages(forcing, header, new SimpleMeterRegistry(), (days, all) -> {})
                .ofType(ForcingFrame.class)
                .map(decoder::decode)
                .toStream()
                .toList();
        Simulation simulation = settings.start(settings.members().get(0), cells, new Workers(pool));
        Tally tally = new Tally(simulation.outputs(), 1);
        var system = (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
        long cpu = system.getProcessCpuTime();
        long started = System.nanoTime();
        for (int frame = 0, days = 0; days < header.getSchedule().getDays(); frame = (frame + 1) % frames.size()) {
            simulation.step(frames.get(frame), day -> tally);
            days += frames.get(frame).days();
        }
        double seconds = (System.nanoTime() - started) / 1e9;
        if (settings.model().name().equals("bandara")) {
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
        List<String> words = new ArrayList<>(List.of(
                launcher,
                "run",
                configuration,
                "--overwrite",
                "--out",
                Path.of(launcher).resolveSibling("out/benchmark").toString()));
        settings.forEach(setting -> words.add("--set=" + setting));
        var builder = new ProcessBuilder(words).redirectErrorStream(true);
        builder.environment().remove("COPEFLOW_MAIN");
        builder.environment().put("COPEFLOW_OPTS", "-Xmx300m");
        long started = System.nanoTime();
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != 0) {
            throw new IllegalStateException("the run failed in its 300 MB heap:\n" + output);
        }
        return (System.nanoTime() - started) / 1e9;
    }
}
