package org.copeflow.streaming.coordination;

import java.time.Duration;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.copeflow.errors.InputException;
import org.copeflow.schemas.Codec;
import org.copeflow.schemas.wire.StageState;
import org.copeflow.schemas.wire.StageStatus;
import org.copeflow.streaming.DedicatedThread;
import org.copeflow.streaming.StreamException;
import org.copeflow.streaming.topics.RunTopics;
import org.copeflow.streaming.topics.RunTopics.Topic;
import org.copeflow.streaming.topics.TopicPoller;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/**
 * Ties a stage's fate to the others' through the status topic. Each process reports that it is alive, finished or
 * failed. It stops when another fails, when a whole stage stays silent or never comes, or when its own reports stop
 * reaching Kafka. A stage that is started again within the others' patience is simply heard again.
 */
public final class StageSupervisor {
    /** How long to wait for a stage that has fallen silent, and for an earlier stage that has not started. */
    public record Patience(Duration silence, Duration absence) {
        public static final Patience USUAL = new Patience(Duration.ofSeconds(30), Duration.ofMinutes(10));
    }

    private static final long SECOND = Duration.ofSeconds(1).toNanos();
    private static final long NOTICE_AFTER = 10 * SECOND;
    private static final Duration LAST_WORD = Duration.ofSeconds(3);

    private final RunTopics topics;
    private final PipelineStage stage;
    private final Patience patience;
    private final Consumer<String> notices;
    private final TopicPoller poller;
    private final KafkaProducer<String, byte[]> producer;
    private final AtomicReference<@Nullable Exception> sendFailure = new AtomicReference<>();
    private final Heartbeats roster = new Heartbeats();
    private final String name;

    /** Nanoseconds spent listening. A pause of this process does not count against the others. */
    private volatile long listened;

    private long lastBeat;
    private boolean noticeGiven;
    private boolean forcingSeen;
    private volatile boolean started;
    private boolean ended;

    private StageSupervisor(RunTopics topics, PipelineStage stage, Patience patience, Consumer<String> notices) {
        this.topics = topics;
        this.stage = stage;
        this.patience = patience;
        this.notices = notices;
        name = stage.command() + "/" + UUID.randomUUID();
        poller = new TopicPoller(topics, Topic.STATUS);
        producer = topics.producer();
    }

    /** Runs a stage's work under supervision. The sink deletes the run's topics once every stage has finished. */
    public static <T> Mono<T> supervise(
            RunTopics topics, PipelineStage stage, Patience patience, Consumer<String> notices, Mono<T> work) {
        return DedicatedThread.named(
                        stage.command() + "-status",
                        thread -> Flux.using(
                                        () -> new StageSupervisor(topics, stage, patience, notices),
                                        supervisor -> supervisor.run(work, thread),
                                        StageSupervisor::close)
                                .subscribeOn(thread))
                .onErrorMap(KafkaException.class, topics::failure)
                .singleOrEmpty();
    }

    private <T> Mono<T> run(Mono<T> work, Scheduler thread) {
        for (long end = topics.endOffset(Topic.STATUS); poller.isBefore(end); ) {
            poller.poll().forEach(record -> hear(record, record.offset() < end));
        }
        if (roster.last(stage).isPresent()) {
            roster.forgetFailures();
            refuseATwin();
        }
        checkOthers();
        report(StageState.RUNNING, "");
        // Each round is its own task, so the thread is free between rounds to finish the stage.
        Mono<T> watch =
                Mono.fromRunnable(this::round).subscribeOn(thread).repeat().then(Mono.never());
        Mono<T> reported = work.publishOn(thread)
                .doOnError(error -> report(
                        error instanceof InputException ? StageState.BAD_INPUT : StageState.FAILED,
                        Objects.requireNonNullElse(error.getMessage(), error.toString())))
                .doOnSuccess(result -> finish());
        return Mono.firstWithSignal(watch, reported);
    }

    /** Only workers come in numbers. Any other stage that still beats belongs to another run with the same id. */
    private void refuseATwin() {
        while (stage != PipelineStage.PROCESS && listened < 5 * SECOND / 2 && roster.isRunning(stage, listened, true)) {
            listen();
            if (roster.isRunning(stage, listened, false)) {
                throw new InputException("'" + stage.command() + "' has already been started for run " + topics.runId()
                        + " on this cluster, and is running. For another run, give all its stages a new --run-id.");
            }
        }
    }

    private void listen() {
        long before = System.nanoTime();
        poller.poll().forEach(record -> hear(record, false));
        long now = listened;
        listened = now + Math.min(SECOND, System.nanoTime() - before);
    }

    private void hear(ConsumerRecord<String, byte[]> record, boolean old) {
        if (!name.equals(record.key())) {
            roster.hear(
                    String.valueOf(record.key()), TopicPoller.decode(record, StageStatus.class::cast), listened, old);
        }
    }

    private void round() {
        listen();
        checkOthers();
        if (listened - lastBeat > SECOND) {
            lastBeat = listened;
            report(StageState.RUNNING, "");
        }
        Exception failure = sendFailure.get();
        if (failure != null) {
            throw topics.failure(failure);
        }
    }

    private void checkOthers() {
        for (PipelineStage other : PipelineStage.values()) {
            Heartbeats.Heard last = roster.last(other).orElse(null);
            String who = "the '" + other.command() + "' stage";
            if (last == null) {
                checkAbsent(other, who);
            } else if (last.is(StageState.BAD_INPUT)) {
                throw relay(
                        new InputException(who + " stopped: " + last.status().getMessage()));
            } else if (last.is(StageState.FAILED)) {
                throw relay(
                        new StreamException(who + " stopped: " + last.status().getMessage()));
            } else if (other != stage
                    && last.is(StageState.RUNNING)
                    && listened - last.at() > patience.silence().toNanos()) {
                throw relay(new StreamException(
                        who + " has been silent for " + patience.silence().toSeconds()
                                + " s, so it has probably been killed. Start the stages again to resume."));
            }
        }
    }

    /** Every other stage hears of the same trouble at first hand, so this one need not add its own. */
    private synchronized RuntimeException relay(RuntimeException trouble) {
        ended = true;
        return trouble;
    }

    private void checkAbsent(PipelineStage other, String who) {
        boolean overdue = listened > patience.absence().toNanos();
        if (!stage.upstream().contains(other) || !(overdue || (listened > NOTICE_AFTER && !noticeGiven))) {
            return;
        }
        // An ocean model may publish the forcing itself, and report nothing.
        forcingSeen = forcingSeen || topics.endOffset(Topic.FORCING) > 0;
        if (other == PipelineStage.PRODUCE && forcingSeen) {
            return;
        }
        String advice = who + " of run " + topics.runId() + ". Start it with the same configuration and --set options.";
        if (overdue) {
            throw relay(new StreamException("gave up waiting for " + advice));
        }
        noticeGiven = true;
        notices.accept("Waiting for " + advice);
    }

    private void finish() {
        report(StageState.FINISHED, "");
        producer.flush();
        if (stage == PipelineStage.SINK) {
            long deadline = listened + patience.silence().toNanos();
            do {
                listen();
            } while (listened < deadline
                    && stage.upstream().stream().anyMatch(other -> roster.isRunning(other, listened, true)));
            topics.deleteTopics();
        }
    }

    private synchronized void report(StageState state, String message) {
        if (!ended) {
            ended = state != StageState.RUNNING;
            byte[] value = Codec.encode(new StageStatus(stage.command(), state, message));
            var record = new ProducerRecord<>(topics.partition(Topic.STATUS).topic(), 0, name, value);
            var unused = producer.send(record, (sent, error) -> sendFailure.compareAndSet(null, error));
            started = true;
        }
    }

    private void close() {
        boolean interrupted = Thread.interrupted();
        try {
            // A worker that leaves others behind takes nothing down with it.
            if (started && sendFailure.get() == null && !roster.isRunning(stage, listened, false)) {
                report(StageState.FAILED, "it was interrupted.");
            }
            producer.close(sendFailure.get() == null ? LAST_WORD : Duration.ZERO);
        } finally {
            poller.close();
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
