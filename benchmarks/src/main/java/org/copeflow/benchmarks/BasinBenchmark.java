package org.copeflow.benchmarks;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ForkJoinPool;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.copeflow.cli.config.Configuration;
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.Frame;
import org.copeflow.models.api.Simulation;
import org.copeflow.models.api.Tally;
import org.copeflow.models.api.Workers;
import org.copeflow.processor.FrameDecoder;
import org.copeflow.processor.ProcessorSettings;
import org.copeflow.processor.ProcessorSettings.Member;
import org.copeflow.producer.Forcing;
import org.copeflow.producer.ForcingProducer;
import org.copeflow.schemas.wire.ForcingFrame;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.spacetime.Sea;

/**
 * Biology plus transport of Wilson's finmarchicus on one thread, against the C baseline on the same grid in the same
 * run. Both start empty and step the same years; reading and particle tracking are timed in neither.
 *
 * <p>Arguments: the configuration, the years, and optionally the baseline's basin_baseline.py.
 */
public final class BasinBenchmark {
    private static final double TARGET = 2;
    private static final Pattern BASELINE_RESULT = Pattern.compile("(\\d+) cells;.* (\\d+) cell-years/s");

    private BasinBenchmark() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        Configuration configuration = new Configuration(Path.of(args[0]), List.of(), System.getenv());
        int years = Integer.parseInt(args[1]);
        ProcessorSettings settings = configuration.processor();
        Forcing forcing = new Forcing(
                configuration.producer(),
                settings.needs(),
                settings.optionalNeeds(),
                new ForkJoinPool(),
                System.err::println);
        ForcingHeader header = forcing.header("", List.of());
        List<Cell> cells = ProcessorSettings.cells(forcing.sea());
        FrameDecoder decoder = new FrameDecoder(header, cells);
        List<Frame> year = ForcingProducer.messages(forcing, header, new SimpleMeterRegistry(), (days, all) -> {})
                .ofType(ForcingFrame.class)
                .map(decoder::decode)
                .toStream()
                .toList();

        Member member = settings.members().get(0);
        Simulation simulation = settings.start(member, cells, new Workers(new ForkJoinPool(1)));
        double seconds = 0;
        for (int y = 1; y <= years; y++) {
            // As in a run, the last year also adds up every output on every day.
            Tally tally = y == years ? new Tally(simulation.outputs(), cells.size()) : null;
            long started = System.nanoTime();
            year.forEach(frame -> simulation.step(frame, day -> tally));
            double spent = (System.nanoTime() - started) / 1e9;
            seconds += spent;
            System.out.printf(
                    Locale.ROOT, "Copeflow, %s, year %d: %.0f cell-years/s%n", member.name(), y, cells.size() / spent);
        }
        double speed = cells.size() * (double) years / seconds;
        System.out.printf(Locale.ROOT, "Copeflow: %d cells, %d years, %.0f cell-years/s%n", cells.size(), years, speed);
        if (args.length > 2) {
            double ratio = speed / baseline(args[2], forcing.sea(), years);
            System.out.printf(
                    Locale.ROOT,
                    "Ratio: %.2f; the target of %.0f is %s%n",
                    ratio,
                    TARGET,
                    ratio >= TARGET ? "met" : "MISSED");
            System.exit(ratio >= TARGET ? 0 : 1);
        }
    }

    private static double baseline(String script, Sea sea, int years) throws IOException, InterruptedException {
        var command = new ProcessBuilder(
                "/usr/bin/python3", "-B", script, "--dlat", "" + sea.grid().latStep(), "--years", "" + years);
        command.environment().put("OMP_NUM_THREADS", "1");
        Process process = command.redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        Matcher result = BASELINE_RESULT.matcher(output);
        if (process.waitFor() != 0 || !result.find() || Integer.parseInt(result.group(1)) != sea.size()) {
            throw new IllegalStateException(
                    "the baseline failed, or did not step the same " + sea.size() + " cells:\n" + output);
        }
        System.out.println("C baseline: " + result.group());
        return Double.parseDouble(result.group(2));
    }
}
