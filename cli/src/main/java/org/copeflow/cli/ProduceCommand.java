package org.copeflow.cli;

import org.copeflow.pipeline.Host;
import org.copeflow.pipeline.Pipeline;
import org.copeflow.pipeline.RunPlan;
import org.copeflow.pipeline.Shutdown;
import org.copeflow.pipeline.config.Configuration;
import org.copeflow.sink.OutputSink.Summary;
import org.copeflow.streaming.coordination.PipelineStage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import reactor.core.publisher.Mono;

@Command(name = "produce", description = "Reads the forcing, and streams it to Kafka.")
final class ProduceCommand extends StageCommand {
    @Mixin
    final Options.Watching watching = new Options.Watching();

    ProduceCommand(Terminal terminal, Shutdown shutdown) {
        super(PipelineStage.PRODUCE, terminal, shutdown);
    }

    @Override
    Mono<Summary> work(Pipeline pipeline, Configuration configuration, Host host, ProgressDisplay progress) {
        RunPlan plan = watching.plan(configuration, host.pool(), terminal);
        terminal.sayPlan(plan);
        return pipeline.produce(plan, (days, all) -> progress.show(days, all, "forcing"))
                .then(Mono.empty());
    }
}
