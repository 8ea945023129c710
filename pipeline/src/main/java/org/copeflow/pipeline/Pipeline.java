package org.copeflow.pipeline;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.copeflow.analysis.observations.Survey;
import org.copeflow.models.api.Workers;
import org.copeflow.pipeline.config.Configuration;
import org.copeflow.processor.ModelProcessor;
import org.copeflow.processor.ProcessorSettings;
import org.copeflow.processor.checkpoint.Checkpoints;
import org.copeflow.producer.BegunStream;
import org.copeflow.producer.ForcingProducer;
import org.copeflow.schemas.wire.Progress;
import org.copeflow.sink.OutputDirectory;
import org.copeflow.sink.OutputSink;
import org.copeflow.sink.OutputSink.Summary;
import org.copeflow.sink.ScoringSink;
import org.copeflow.streaming.DedicatedThread;
import org.copeflow.streaming.coordination.MemberAssignment;
import org.copeflow.streaming.coordination.MemberGroup;
import org.copeflow.streaming.coordination.PipelineStage;
import org.copeflow.streaming.coordination.StageSupervisor;
import org.copeflow.streaming.coordination.StageSupervisor.Patience;
import org.copeflow.streaming.topics.Backlog;
import org.copeflow.streaming.topics.Bookmarks;
import org.copeflow.streaming.topics.Cluster;
import org.copeflow.streaming.topics.MessageReader;
import org.copeflow.streaming.topics.MessageWriter;
import org.copeflow.streaming.topics.RunTopics;
import org.copeflow.streaming.topics.RunTopics.Topic;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * The only place where the stages are joined to Kafka:
 *
 * <pre>produce --forcing topic--> process --results topic--> sink</pre>
 *
 * {@code copeflow run} runs all three, each single-stage command runs one, and a calibration runs the first two.
 */
public final class Pipeline implements AutoCloseable {
    /** What each topic may hold unread before its writer waits for its reader. */
    public static final long BACKLOG_BYTES = 128L << 20;

    private final Configuration configuration;
    private final Host host;
    private final RunTopics topics;
    private final Patience patience;
    private final @Nullable ScratchBroker broker;

    private Pipeline(
            Configuration configuration,
            Host host,
            RunTopics topics,
            Patience patience,
            @Nullable ScratchBroker broker) {
        this.configuration = configuration;
        this.host = host;
        this.topics = topics;
        this.patience = patience;
        this.broker = broker;
    }

    /** On a broker of its own, which keeps its data under the output directory. */
    public static Pipeline embedded(Configuration configuration, Host host, Path directory, Backlog backlog) {
        ScratchBroker broker = new ScratchBroker(directory);
        try {
            RunTopics topics = new RunTopics(
                    new Cluster(broker.bootstrapServers(), Map.of()), configuration.fingerprint(), backlog);
            return new Pipeline(configuration, host, topics, Patience.DEFAULT, broker);
        } catch (RuntimeException e) {
            broker.close();
            throw e;
        }
    }

    /** On the user's cluster, waiting so long for a stage in another process that has fallen silent. */
    public static Pipeline onCluster(
            Configuration configuration, Host host, Cluster cluster, String runId, Duration silence, Backlog backlog) {
        Patience patience = new Patience(silence, Collections.max(List.of(silence, Patience.DEFAULT.absence())));
        return new Pipeline(configuration, host, new RunTopics(cluster, runId, backlog), patience, null);
    }

    /** Runs all three stages at once, and returns when the sink has finished. A live run refreshes its report. */
    public Summary runAll(
            RunPlan plan,
            Checkpoints checkpoints,
            List<Survey> surveys,
            OutputDirectory directory,
            boolean live,
            Consumer<Progress> listener) {
        removeMemberMeters();
        MemberAssignment everyMember =
                MemberAssignment.all(configuration.members().size());
        Mono<Void> producer = supervised(PipelineStage.PRODUCE, () -> produce(plan, 0, (days, all) -> {}));
        Mono<Void> processor =
                supervised(PipelineStage.PROCESS, () -> process(everyMember, checkpoints, null, step -> {}));
        Mono<Summary> sink = supervised(PipelineStage.SINK, () -> sink(surveys, directory, live, listener));
        return host.shutdown()
                .await(Flux.merge(producer, processor, sink)
                        .ofType(Summary.class)
                        .single())
                .orElseThrow();
    }

    /** The last cycle of a watched forecast left its members' meters, which would hide this one's. */
    private void removeMemberMeters() {
        host.meters().getMeters().stream()
                .filter(meter -> meter.getId().getTag("member") != null)
                .forEach(host.meters()::remove);
    }

    /** Runs one stage. It is set up under supervision, so that the other processes hear if its inputs are bad. */
    public <T> Optional<T> runOne(PipelineStage stage, Supplier<Mono<T>> work) {
        return host.shutdown().await(supervised(stage, work));
    }

    private <T> Mono<T> supervised(PipelineStage stage, Supplier<Mono<T>> work) {
        return StageSupervisor.supervise(topics, stage, patience, host.notices(), DedicatedThread.defer("start", work));
    }

    /** The stream that an earlier producer began, if the topic has one. It can go on from a bookmark in the run's directory. */
    public Optional<BegunStream> begun(@Nullable Path directory) {
        return BegunStream.on(topics, directory == null ? null : bookmarks(Topic.FORCING, directory));
    }

    private Bookmarks bookmarks(Topic topic, Path directory) {
        return new Bookmarks(topics, topic, directory, host.notices());
    }

    /** The first stage: from files to the forcing topic. {@code firstMessage} is as in {@link BegunStream}. */
    public Mono<Void> produce(RunPlan plan, long firstMessage, ForcingProducer.Listener listener) {
        Flux<SpecificRecord> messages =
                ForcingProducer.messages(plan.forcing, plan.header, host.meters(), (days, all) -> {
                    host.liveness().readForcing();
                    listener.onProgress(days, all);
                });
        return ForcingProducer.run(messages, firstMessage, topics, host.meters());
    }

    /** The forcing topic, from its start for each subscriber. */
    public Flux<SpecificRecord> forcing() {
        return read(Topic.FORCING, null);
    }

    private Flux<SpecificRecord> read(Topic topic, @Nullable Bookmarks bookmarks) {
        return MessageReader.read(topics, topic, bookmarks, host.meters(), this::caughtUp);
    }

    /** The second stage, for the members that a consumer group gives this process. */
    public Mono<Void> processInGroup(
            Consumer<Set<Integer>> onAssigned, @Nullable Checkpoints checkpoints, Consumer<Progress> listener) {
        removeMemberMeters();
        return Mono.using(
                () -> new MemberGroup(topics, configuration.members().size(), onAssigned),
                group -> process(
                        group,
                        checkpoints,
                        checkpoints == null ? null : bookmarks(Topic.FORCING, checkpoints.output()),
                        listener));
    }

    /** The second stage: from the forcing topic to the results topic. If the process is told to stop, it saves its members first. */
    private Mono<Void> process(
            MemberAssignment members,
            @Nullable Checkpoints checkpoints,
            @Nullable Bookmarks bookmarks,
            Consumer<Progress> listener) {
        ModelProcessor processor = processor(configuration.processor(), checkpoints, bookmarks);
        host.shutdown().beforeStopping(processor.suspend());
        return processor.run(
                read(Topic.FORCING, bookmarks),
                () -> new MessageWriter(topics, Topic.RESULTS, host.meters()),
                members,
                reporting(listener));
    }

    /** The second stage for a calibration's trials, whose results go straight to the cost and not to a topic. */
    public Mono<Void> processTrials(ProcessorSettings trials, Flux<SpecificRecord> forcing, ScoringSink scorer) {
        return processor(trials, null, null)
                .run(
                        forcing,
                        () -> scorer::accept,
                        MemberAssignment.all(trials.members().size()),
                        step -> {});
    }

    private ModelProcessor processor(
            ProcessorSettings settings, @Nullable Checkpoints checkpoints, @Nullable Bookmarks bookmarks) {
        return new ModelProcessor(
                settings, new Workers(host.pool()), host.meters(), host.liveness(), checkpoints, bookmarks);
    }

    /** The third stage: from the results topic to files and meters. */
    public Mono<Summary> sink(
            List<Survey> surveys, OutputDirectory directory, boolean live, Consumer<Progress> listener) {
        OutputSink sink = new OutputSink(
                configuration.sink(), surveys, directory, host.meters(), host.liveness(), reporting(listener));
        Bookmarks bookmarks = bookmarks(Topic.RESULTS, directory.path());
        bookmarks.forgetEarlierRuns();
        // A sink of its own shows the last cycle's meters for as long as it waits for this one.
        Flux<SpecificRecord> results = read(Topic.RESULTS, bookmarks).index((index, message) -> {
            if (index == 0 && broker == null) {
                removeMemberMeters();
            }
            return message;
        });
        return (live ? sink.refreshingReport() : sink)
                .trimming(bookmarks)
                .run(results)
                .doOnSuccess(summary -> bookmarks.clear());
    }

    /** A stage that waits for an earlier one is healthy, unless that one is in the same process, and may be stuck. */
    private void caughtUp() {
        if (broker == null) {
            host.liveness().idle();
        }
    }

    private Consumer<Progress> reporting(Consumer<Progress> listener) {
        return listener.andThen(progress -> host.liveness().progressed());
    }

    @Override
    public void close() {
        try (broker) {
            topics.close();
        }
    }
}
