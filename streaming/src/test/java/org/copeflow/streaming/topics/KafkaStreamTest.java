package org.copeflow.streaming.topics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.copeflow.errors.InputException;
import org.copeflow.schemas.Codec;
import org.copeflow.schemas.Packed;
import org.copeflow.schemas.wire.ForcingFrame;
import org.copeflow.schemas.wire.StageState;
import org.copeflow.schemas.wire.StageStatus;
import org.copeflow.streaming.OwnThread;
import org.copeflow.streaming.broker.EmbeddedBroker;
import org.copeflow.streaming.topics.RunTopics.Topic;
import org.copeflow.streaming.topics.Supervisor.Patience;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** On a real broker. */
class KafkaStreamTest {
    private static final Duration LONG = Duration.ofSeconds(90);
    private static final int FLOATS = 400_000;

    private static EmbeddedBroker broker;
    private final MeterRegistry meters = new SimpleMeterRegistry();

    @BeforeAll
    static void start(@TempDir Path directory) {
        broker = EmbeddedBroker.start(directory.resolve("with, a comma"), 0);
    }

    @AfterAll
    static void stop() {
        broker.close();
    }

    private static RunTopics topics(String run, long backlog) {
        return new RunTopics(broker.bootstrapServers(), run, backlog);
    }

    /** Larger than a default broker takes, and too random to compress. */
    private static ForcingFrame frame(int day) {
        return new ForcingFrame(
                day, 1, List.of(Packed.of(new SplittableRandom(day).ints(FLOATS).toArray())), List.of());
    }

    private Mono<Void> write(RunTopics topics, Flux<ForcingFrame> frames) {
        return OwnThread.named(
                        "test",
                        thread -> MessageWriter.write(topics, Topic.FORCING, meters, frames)
                                .subscribeOn(thread)
                                .flux())
                .then();
    }

    private static <T> CompletableFuture<T> supervise(RunTopics topics, PipelineStage stage, Mono<T> work) {
        return Supervisor.supervise(topics, stage, Patience.USUAL, notice -> {}, work)
                .timeout(LONG)
                .toFuture();
    }

    @Test
    void aWriterWaitsForItsReaderAndNothingIsLost() throws Exception {
        try (RunTopics topics = topics("backlog", 4 << 20)) {
            AtomicInteger made = new AtomicInteger();
            CountDownLatch backlogFull = new CountDownLatch(4);
            CompletableFuture<Void> writing = write(
                            topics,
                            Flux.range(0, 40).map(KafkaStreamTest::frame).doOnNext(frame -> {
                                made.incrementAndGet();
                                backlogFull.countDown();
                            }))
                    .toFuture();
            backlogFull.await();
            Thread.sleep(1000);
            assertThat(made)
                    .as("three frames fill the backlog, and the fourth waits")
                    .hasValue(4);

            List<Boolean> intact = MessageReader.read(topics, Topic.FORCING)
                    .take(40)
                    .index((i, message) -> message.equals(frame(i.intValue())))
                    .collectList()
                    .block(LONG);
            assertThat(intact).hasSize(40).containsOnly(true);
            writing.get();
            assertThat(topics.firstOffset(Topic.FORCING))
                    .as("what was read has been deleted")
                    .isGreaterThan(150);
        }
    }

    @Test
    void recordsLostToRetentionAreNamedAndNeverSkipped() {
        try (RunTopics topics = topics("lost", RunTopics.UNBOUNDED)) {
            write(topics, Flux.just(frame(0), frame(1))).block(LONG);
            topics.deleteBefore(Topic.FORCING, 4);
            assertThatThrownBy(() -> MessageReader.read(topics, Topic.FORCING).blockFirst(LONG))
                    .hasMessageContaining("records 0 to 3 of copeflow.lost.forcing were deleted");
        }
    }

    @Test
    void aFailureStopsTheOtherStagesWithItsCause() {
        try (RunTopics topics = topics("failing", RunTopics.UNBOUNDED)) {
            var producer = supervise(topics, PipelineStage.PRODUCE, Mono.never());
            var sink = supervise(topics, PipelineStage.SINK, Mono.never());
            var processor = supervise(topics, PipelineStage.PROCESS, Mono.error(new InputException("too warm")));
            assertThatThrownBy(processor::get).cause().hasMessage("too warm");
            assertThatThrownBy(producer::get)
                    .cause()
                    .isInstanceOf(InputException.class)
                    .hasMessage("the 'process' stage stopped: too warm");
            assertThatThrownBy(sink::get).cause().hasMessage("the 'process' stage stopped: too warm");
        }
    }

    @Test
    void aStageThatFallsSilentOrNeverComesIsGivenUpOn() {
        Patience brief = new Patience(Duration.ofSeconds(1), Duration.ofSeconds(1));
        try (RunTopics topics = topics("silent", RunTopics.UNBOUNDED);
                var killed = topics.producer()) {
            var unused = killed.send(new ProducerRecord<>(
                    "copeflow.silent.status", Codec.encode(new StageStatus("process", StageState.RUNNING, ""))));
            assertThatThrownBy(
                            () -> Supervisor.supervise(topics, PipelineStage.PRODUCE, brief, notice -> {}, Mono.never())
                                    .block(LONG))
                    .hasMessageContaining("'process' stage has been silent");
        }
        try (RunTopics topics = topics("absent", RunTopics.UNBOUNDED)) {
            assertThatThrownBy(
                            () -> Supervisor.supervise(topics, PipelineStage.PROCESS, brief, notice -> {}, Mono.never())
                                    .block(LONG))
                    .hasMessageContaining("gave up waiting for the 'produce' stage");
        }
    }

    @Test
    void aStageRunsOnceUntilTheSinkHasClearedTheRun() throws Exception {
        try (RunTopics topics = topics("twice", RunTopics.UNBOUNDED)) {
            assertThat(supervise(topics, PipelineStage.PRODUCE, Mono.just(1)).get())
                    .isEqualTo(1);
            assertThatThrownBy(supervise(topics, PipelineStage.PRODUCE, Mono.just(2))::get)
                    .hasMessageContaining("already been started")
                    .hasMessageContaining("--run-id");
            supervise(topics, PipelineStage.PROCESS, Mono.empty()).get();
            supervise(topics, PipelineStage.SINK, Mono.empty()).get();
        }
        try (RunTopics topics = topics("twice", RunTopics.UNBOUNDED)) {
            assertThat(supervise(topics, PipelineStage.PRODUCE, Mono.just(3)).get())
                    .isEqualTo(3);
        }
    }
}
