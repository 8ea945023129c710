package org.copeflow.cli;

import java.util.List;
import java.util.concurrent.ForkJoinPool;
import org.copeflow.analysis.observations.Survey;
import org.copeflow.pipeline.Host;
import org.copeflow.pipeline.Pipeline;
import org.copeflow.pipeline.RunDirectory;
import org.copeflow.pipeline.RunPlan;
import org.copeflow.pipeline.Shutdown;
import org.copeflow.pipeline.config.Configuration;
import org.copeflow.processor.checkpoint.Checkpoints;
import org.copeflow.sink.OutputDirectory;
import org.copeflow.sink.OutputSink.Summary;
import org.copeflow.streaming.metrics.MetricsServer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "run", description = "Runs the whole pipeline, with a Kafka broker of its own. It resumes in DIR.")
final class RunCommand implements Runnable {
    @Mixin
    final Options.Config config = new Options.Config();

    @Mixin
    final Options.Out out = new Options.Out();

    @Mixin
    final Options.Metrics metrics = new Options.Metrics();

    @Mixin
    final Options.Checkpointing checkpointing = new Options.Checkpointing();

    @Mixin
    final Options.Watching watching = new Options.Watching();

    private final Terminal terminal;
    private final Shutdown shutdown;

    RunCommand(Terminal terminal, Shutdown shutdown) {
        this.terminal = terminal;
        this.shutdown = shutdown;
    }

    @Override
    public void run() {
        long started = System.nanoTime();
        Configuration configuration = config.read(terminal);
        ForkJoinPool pool = config.pool();
        RunPlan plan = shutdown.call(() -> watching.plan(configuration, pool, terminal));
        plan.requireMemory();
        var unused = plan.regions();
        List<Survey> surveys = configuration.readSurveys();
        RunDirectory directory = new RunDirectory(out.directory(config), configuration, terminal::say);
        plan.requireDisk(directory.path());
        Checkpoints checkpoints = directory.checkpoints(checkpointing.interval());
        Summary summary;
        try (MetricsServer server = metrics.serve();
                OutputDirectory output = directory.claim(out.overwrite);
                Pipeline pipeline = Pipeline.embedded(
                        configuration,
                        new Host(pool, shutdown, server.registry(), server::recordProgress, terminal::say),
                        directory.path(),
                        Pipeline.BACKLOG_BYTES);
                ProgressDisplay progress = new ProgressDisplay(terminal)) {
            if (out.overwrite) {
                output.begin(configuration.fingerprint());
                checkpoints.clear();
            }
            terminal.sayPlan(plan);
            terminal.say("Metrics at " + server.url());
            summary = pipeline.runAll(plan, checkpoints, surveys, output, progress::stepped);
        } finally {
            pool.shutdownNow();
        }
        terminal.sayFinished(summary, started);
    }
}
