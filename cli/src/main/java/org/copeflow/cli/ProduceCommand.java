package org.copeflow.cli;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import org.copeflow.errors.InputException;
import org.copeflow.pipeline.Host;
import org.copeflow.pipeline.Pipeline;
import org.copeflow.pipeline.RunDirectory;
import org.copeflow.pipeline.RunPlan;
import org.copeflow.pipeline.Shutdown;
import org.copeflow.pipeline.config.Configuration;
import org.copeflow.pipeline.resume.ResumePlanner;
import org.copeflow.producer.BegunStream;
import org.copeflow.producer.settings.Watch;
import org.copeflow.sink.OutputSink.Summary;
import org.copeflow.streaming.coordination.PipelineStage;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import reactor.core.publisher.Mono;

@Command(name = "produce", description = "Reads the forcing, and streams it to Kafka.")
final class ProduceCommand extends StageCommand {
    @Mixin
    final Options.Watching watching = new Options.Watching();

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The sink's directory, to go on from its checkpoints. Without it, all the forcing is needed.")
    @Nullable
    Path directory;

    ProduceCommand(Terminal terminal, Shutdown shutdown) {
        super(PipelineStage.PRODUCE, terminal, shutdown);
    }

    @Override
    Mono<Summary> work(Pipeline pipeline, Configuration configuration, Host host, ProgressDisplay progress) {
        Watch watch = watching.watch(terminal, host.liveness());
        if (watch != null && revising.on) {
            throw new InputException(
                    "separate stages revise once and stop; start them without --watch for each cycle, or use run --watch --revise.");
        }
        Path out = Objects.requireNonNullElse(directory, Options.Out.byDefault(config));
        Optional<BegunStream> begun = pipeline.begun(directory != null || revising.on ? out : null);
        ResumePlanner planner =
                new ResumePlanner(new RunDirectory(out, configuration, terminal::say), host.pool(), watch);
        RunPlan plan = begun.isPresent() ? complete(begun.get(), planner, watch) : begin(planner, watch);
        terminal.sayPlan(plan);
        return pipeline.produce(
                        plan,
                        begun.map(BegunStream::firstMessage).orElse(0L),
                        (days, all) -> progress.show(days, all, "forcing"))
                .then(Mono.empty());
    }

    private RunPlan complete(BegunStream begun, ResumePlanner planner, @Nullable Watch watch) {
        if (revising.on) {
            terminal.say(
                    "The cycle that this run's topic holds is completed first. Any other change is left to the next.");
        }
        return Options.Watching.plan(watch, () -> {
            if (begun.firstMessage() > 0 && !revising.on) {
                planner.requireUnchanged();
            }
            return begun.part().map(planner::plan).orElseGet(planner::fromStart);
        });
    }

    private RunPlan begin(ResumePlanner planner, @Nullable Watch watch) {
        return revising.on
                ? planner.revise(true).orElseThrow()
                : Options.Watching.plan(watch, directory == null ? planner::fromStart : planner::resume);
    }
}
