package org.copeflow.cli;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;
import org.copeflow.errors.InputException;
import org.copeflow.pipeline.Host;
import org.copeflow.pipeline.Pipeline;
import org.copeflow.pipeline.Shutdown;
import org.copeflow.pipeline.config.Configuration;
import org.copeflow.pipeline.resume.ClusterCycles;
import org.copeflow.sink.OutputSink.Summary;
import org.copeflow.streaming.coordination.PipelineStage;
import org.copeflow.streaming.coordination.StageSupervisor.Patience;
import org.copeflow.streaming.metrics.MetricsServer;
import org.copeflow.streaming.topics.Backlog;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import reactor.core.publisher.Mono;

/** One stage as a process of its own. */
abstract class StageCommand implements Runnable {
    @Mixin
    final Options.Config config = new Options.Config();

    @Mixin
    final Options.Metrics metrics = new Options.Metrics();

    @Mixin
    final Options.Kafka kafka = new Options.Kafka();

    @Option(
            names = "--run-id",
            paramLabel = "ID",
            description = "Names the run's topics (default: a digest of the settings). The same for all three stages.")
    @Nullable
    String runId;

    @Option(
            names = "--patience",
            paramLabel = "SECONDS",
            description = "To wait for another stage that has fallen silent (default: 30).")
    double patience = Patience.DEFAULT.silence().toSeconds();

    @Option(
            names = "--backlog",
            paramLabel = "MB",
            description =
                    "What a topic may hold unread before its writer waits, and keeps of what was read (default: 128). With 0 it keeps everything.")
    double backlogMegabytes = (double) (Pipeline.BACKLOG_BYTES >> 20);

    @Mixin
    final Options.Revising revising = new Options.Revising();

    private final PipelineStage stage;
    final Terminal terminal;
    private final Shutdown shutdown;

    /** Null without --revise. */
    @Nullable
    ClusterCycles cycles;

    StageCommand(PipelineStage stage, Terminal terminal, Shutdown shutdown) {
        this.stage = stage;
        this.terminal = terminal;
        this.shutdown = shutdown;
    }

    /** Opens the stage's inputs, and returns its work. Only the sink gives a summary. */
    abstract Mono<Summary> work(Pipeline pipeline, Configuration configuration, Host host, ProgressDisplay progress);

    /** The run's directory, as given or by default. */
    abstract Path output();

    /** Adds any pages of its own to the server of the meters. */
    void serve(MetricsServer server) {}

    @Override
    public void run() {
        Configuration configuration = config.read(terminal);
        ForkJoinPool pool = config.pool();
        String id = Objects.requireNonNullElse(runId, configuration.fingerprint());
        cycles = revising.on ? new ClusterCycles(output(), id) : null;
        try (MetricsServer server = metrics.serve()) {
            serve(server);
            Host host = new Host(pool, shutdown, server.registry(), server.liveness, terminal::say);
            do {
                runCycle(configuration, host, cycles == null ? id : cycles.runId(), server.url());
            } while (cycles != null && cycles.advance());
            if (stage == PipelineStage.SINK) {
                server.awaitLastScrape();
            }
        } finally {
            pool.shutdownNow();
        }
    }

    private void runCycle(Configuration configuration, Host host, String id, String metricsUrl) {
        long started = System.nanoTime();
        Optional<Summary> summary;
        try (Pipeline pipeline = Pipeline.onCluster(
                        configuration,
                        host,
                        kafka.cluster(),
                        id,
                        Options.duration("--patience", patience),
                        backlog(host));
                ProgressDisplay progress = new ProgressDisplay(terminal)) {
            terminal.say("Run " + id + ": " + stage.command() + ". Metrics at " + metricsUrl);
            summary = pipeline.runOne(stage, () -> work(pipeline, configuration, host, progress));
        }
        terminal.sayFinished(summary.orElse(null), started);
    }

    private Backlog backlog(Host host) {
        if (!(backlogMegabytes >= 0)) {
            throw new InputException("--backlog must be a number of megabytes, from 0, not " + backlogMegabytes + ".");
        }
        // Waiting for a later stage is healthy: if that one is stuck, its own meters say so.
        return backlogMegabytes == 0
                ? Backlog.unbounded()
                : Backlog.shared((long) (backlogMegabytes * (1 << 20)), host.liveness()::progressed);
    }
}
