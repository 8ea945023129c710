package org.copeflow.streaming.topics;

import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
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
import org.copeflow.streaming.OwnThread;
import org.copeflow.streaming.StreamException;
import org.copeflow.streaming.topics.RunTopics.Topic;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/**
 * Ties a stage's fate to the others' through the status topic. Each stage reports that it is alive, finished or
 * failed; it stops when another fails, falls silent or never comes, or when its own reports stop reaching Kafka.
 */
public final class Supervisor {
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
    private final Map<String, StageStatus> latest = new ConcurrentHashMap<>();
    private final Map<String, Long> heardAt = new ConcurrentHashMap<>();

    /** Nanoseconds spent listening. A pause of this process does not count against the others. */
    private long listened;

    private long lastBeat;
    private boolean noticeGiven;
    private volatile boolean started;
    private boolean ended;

    private Supervisor(RunTopics topics, PipelineStage stage, Patience patience, Consumer<String> notices) {
        this.topics = topics;
        this.stage = stage;
        this.patience = patience;
        this.notices = notices;
        poller = new TopicPoller(topics, Topic.STATUS);
        producer = topics.producer();
    }

    /** Runs a stage's work under supervision. The sink deletes the run's topics once every stage has finished. */
    public static <T> Mono<T> supervise(
            RunTopics topics, PipelineStage stage, Patience patience, Consumer<String> notices, Mono<T> work) {
        return OwnThread.named(
                        stage.command() + "-status",
                        thread -> Flux.using(
                                        () -> new Supervisor(topics, stage, patience, notices),
                                        supervisor -> supervisor.run(work, thread),
                                        Supervisor::close)
                                .subscribeOn(thread))
                .onErrorMap(KafkaException.class, topics::failure)
                .singleOrEmpty();
    }

    private <T> Mono<T> run(Mono<T> work, Scheduler thread) {
        hear(poller.pollToEnd());
        if (latest.containsKey(stage.command())) {
            throw new InputException("'" + stage.command() + "' has already been started for run " + topics.runId()
                    + " on this cluster. To run again, give all three stages the same new --run-id.");
        }
        checkOthers();
        report(StageState.RUNNING, "");
        // Each round is its own task, so the thread is free between rounds to finish the stage.
        Mono<T> watch =
                Mono.fromRunnable(this::listen).subscribeOn(thread).repeat().then(Mono.never());
        Mono<T> reported = work.publishOn(thread)
                .doOnError(error -> report(
                        error instanceof InputException ? StageState.BAD_INPUT : StageState.FAILED,
                        Objects.requireNonNullElse(error.getMessage(), error.toString())))
                .doOnSuccess(result -> finish());
        return Mono.firstWithSignal(watch, reported);
    }

    private void listen() {
        long before = System.nanoTime();
        hear(poller.poll());
        listened += Math.min(SECOND, System.nanoTime() - before);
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

    private void hear(List<ConsumerRecord<String, byte[]>> records) {
        for (ConsumerRecord<String, byte[]> record : records) {
            StageStatus status = TopicPoller.decode(record, StageStatus.class::cast);
            latest.put(status.getStage(), status);
            heardAt.put(status.getStage(), listened);
        }
    }

    private void checkOthers() {
        for (PipelineStage other : EnumSet.complementOf(EnumSet.of(stage))) {
            StageStatus status = latest.get(other.command());
            String who = "the '" + other.command() + "' stage";
            if (status == null) {
                checkAbsent(other, who);
            } else if (status.getState() == StageState.BAD_INPUT) {
                throw relay(new InputException(who + " stopped: " + status.getMessage()));
            } else if (status.getState() == StageState.FAILED) {
                throw relay(new StreamException(who + " stopped: " + status.getMessage()));
            } else if (status.getState() == StageState.RUNNING
                    && silence(other.command()) > patience.silence().toNanos()) {
                throw relay(new StreamException(who + " has been silent for "
                        + patience.silence().toSeconds() + " s, so it has probably been killed."));
            }
        }
    }

    /** Every other stage hears of the same trouble at first hand, so this one need not add its own. */
    private synchronized RuntimeException relay(RuntimeException trouble) {
        ended = true;
        return trouble;
    }

    private long silence(String other) {
        return listened - heardAt.getOrDefault(other, 0L);
    }

    private void checkAbsent(PipelineStage other, String who) {
        if (!stage.upstream().contains(other)) {
            return;
        }
        String advice = who + " of run " + topics.runId() + ". Start it with the same configuration and --set options.";
        if (listened > patience.absence().toNanos()) {
            throw relay(new StreamException("gave up waiting for " + advice));
        }
        if (listened > NOTICE_AFTER && !noticeGiven) {
            noticeGiven = true;
            notices.accept("Waiting for " + advice);
        }
    }

    private void finish() {
        report(StageState.FINISHED, "");
        producer.flush();
        if (stage == PipelineStage.SINK) {
            long deadline = System.nanoTime() + patience.silence().toNanos();
            while (!upstreamHasFinished() && deadline - System.nanoTime() > 0) {
                hear(poller.poll());
            }
            topics.deleteTopics();
        }
    }

    private boolean upstreamHasFinished() {
        return stage.upstream().stream()
                .map(other -> latest.get(other.command()))
                .allMatch(status -> status != null && status.getState() == StageState.FINISHED);
    }

    private synchronized void report(StageState state, String message) {
        if (!ended) {
            ended = state != StageState.RUNNING;
            byte[] value = Codec.encode(new StageStatus(stage.command(), state, message));
            var record = new ProducerRecord<>(topics.partition(Topic.STATUS).topic(), 0, stage.command(), value);
            var unused = producer.send(record, (sent, error) -> sendFailure.compareAndSet(null, error));
            started = true;
        }
    }

    private void close() {
        boolean interrupted = Thread.interrupted();
        try {
            if (started && sendFailure.get() == null) {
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
