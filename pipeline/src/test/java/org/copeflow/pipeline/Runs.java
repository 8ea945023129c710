package org.copeflow.pipeline;

import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ForkJoinPool;
import org.copeflow.errors.InputException;
import org.copeflow.netcdf.NetcdfInput;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.pipeline.config.Configuration;
import org.copeflow.sink.OutputDirectory;

/** Runs a configuration through the whole pipeline, on a real broker, and reads its output. */
public final class Runs {
    public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

    /** The notices and the summary of a run or, if its input was refused, the reason. */
    public record Result(boolean refused, String messages) {}

    private Runs() {}

    public static Result run(Path file, Path out, String... settings) {
        List<String> messages = new CopyOnWriteArrayList<>();
        Host host = new Host(new ForkJoinPool(), new Shutdown(), new CompositeMeterRegistry(), () -> {}, messages::add);
        try {
            Configuration configuration = new Configuration(
                    file,
                    List.of(settings),
                    Map.of("XDG_CACHE_HOME", out.resolveSibling("cache").toString()));
            RunPlan plan = new RunPlan(configuration, host.pool(), host.notices(), null);
            RunDirectory directory = new RunDirectory(out, configuration, host.notices());
            try (OutputDirectory output = directory.claim(false);
                    Pipeline pipeline = Pipeline.embedded(configuration, host, out, Pipeline.BACKLOG_BYTES)) {
                messages.addAll(pipeline.runAll(
                                plan, directory.checkpoints(null), configuration.readSurveys(), output, step -> {})
                        .lines());
            }
            return new Result(false, String.join("\n", messages));
        } catch (InputException e) {
            return new Result(true, e.getMessage());
        } finally {
            host.pool().shutdownNow();
        }
    }

    public static double[] read(Path file, String variable) {
        try (NetcdfInput input = NetcdfInput.open(file)) {
            NetcdfVariable found = input.variable(variable).orElseThrow();
            return found.read(new int[found.shape().length], found.shape());
        }
    }

    public static String attribute(Path file, String name) {
        try (NetcdfInput input = NetcdfInput.open(file)) {
            return input.textAttribute(name).orElse("");
        }
    }
}
