package org.copeflow.streaming.topics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.copeflow.errors.InputException;
import org.copeflow.schemas.Codec;
import org.copeflow.schemas.Packed;
import org.copeflow.schemas.wire.Chunk;
import org.copeflow.schemas.wire.ForcingEnd;
import org.copeflow.schemas.wire.ForcingFrame;
import org.copeflow.schemas.wire.Progress;
import org.copeflow.schemas.wire.ReadPosition;
import org.copeflow.schemas.wire.StageState;
import org.copeflow.schemas.wire.StageStatus;
import org.copeflow.streaming.DedicatedThread;
import org.copeflow.streaming.broker.EmbeddedBroker;
import org.copeflow.streaming.coordination.MemberGroup;
import org.copeflow.streaming.coordination.PipelineStage;
import org.copeflow.streaming.coordination.StageSupervisor;
import org.copeflow.streaming.coordination.StageSupervisor.Patience;
import org.copeflow.streaming.topics.RunTopics.Topic;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** Tests back-pressure, supervision and consumer groups against an embedded broker. */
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

    private static RunTopics topics(String run, Backlog backlog) {
        return new RunTopics(new Cluster(broker.bootstrapServers(), Map.of()), run, backlog);
    }

    /** Larger than a default broker takes, and too random to compress. */
    private static ForcingFrame frame(int day) {
        return new ForcingFrame(
                day, 1, List.of(Packed.of(new SplittableRandom(day).ints(FLOATS).toArray())), List.of());
    }

    private Mono<Void> write(RunTopics topics, Flux<ForcingFrame> frames) {
        return DedicatedThread.named(
                        "test",
                        thread -> MessageWriter.write(
                                        topics, Topic.FORCING, meters, 0, frames, (stored, generated) -> {})
                                .subscribeOn(thread)
                                .flux())
                .then();
    }

    private static <T> CompletableFuture<T> supervise(RunTopics topics, PipelineStage stage, Mono<T> work) {
        return StageSupervisor.supervise(topics, stage, Patience.DEFAULT, notice -> {}, work)
                .timeout(LONG)
                .toFuture();
    }

    @Test
    void aStageWaitsForABrokerToLearnOfItsNewTopics() throws Exception {
        try (RunTopics topics = topics("late", Backlog.readOnce(1 << 20))) {
            // A broker that has yet to learn of a topic answers as it does for a deleted one.
            topics.deleteTopics();
            await(() -> Double.isNaN(topics.endOffsetOrNaN(Topic.STATUS)));
            CompletableFuture<Long> end = askInBackground(() -> topics.endOffset(Topic.STATUS));
            CompletableFuture<String> id = askInBackground(() -> topics.id(Topic.STATUS));
            Thread.sleep(500);
            topics.create(1, Topic.STATUS);
            assertThat(end.get()).isZero();
            assertThat(id.get()).isNotEmpty();
        }
    }

    private static <T> CompletableFuture<T> askInBackground(Supplier<T> request) {
        return CompletableFuture.supplyAsync(request, task -> new Thread(task).start());
    }

    @Test
    void aWriterWaitsForItsReaderAndNothingIsLost() throws Exception {
        try (RunTopics topics = topics("backlog", Backlog.readOnce(4 << 20))) {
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

            List<Boolean> intact = MessageReader.read(topics, Topic.FORCING, null, meters, () -> {})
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
    void onAClusterAWriterWaitsOnlyWhileAReaderIsRunning(@TempDir Path out) throws Exception {
        CountDownLatch waiting = new CountDownLatch(20);
        try (RunTopics writers = topics("shared", Backlog.shared(4 << 20, waiting::countDown));
                RunTopics readers = topics("shared", Backlog.shared(4 << 20, () -> {}))) {
            Sinks.Empty<Void> stop = Sinks.empty();
            Mono<Void> stuck = MessageReader.read(
                            readers,
                            Topic.FORCING,
                            new Bookmarks(readers, Topic.FORCING, out, notice -> {}),
                            meters,
                            () -> {})
                    .concatMap(message -> Mono.never(), 0)
                    .then()
                    .or(stop.asMono());
            var reading = supervise(readers, PipelineStage.PROCESS, stuck);
            AtomicInteger made = new AtomicInteger();
            Mono<Void> writes = write(
                    writers, Flux.range(0, 40).map(KafkaStreamTest::frame).doOnNext(frame -> made.incrementAndGet()));
            Mono<Long> heard = Flux.interval(Duration.ofMillis(50))
                    .filter(tick -> writers.backlog().downstream() == 0)
                    .next();
            var writing = supervise(writers, PipelineStage.PRODUCE, heard.then(writes));
            waiting.await();
            assertThat(made).hasValueBetween(4, 15);

            stop.tryEmitEmpty().orThrow();
            reading.get();
            writing.get();
            assertThat(made).hasValue(40);
            assertThat(writers.firstOffset(Topic.FORCING)).isZero();
        }
    }

    /** Reads 30 messages, and offers to delete the records before each position. */
    private void readAndTrim(RunTopics topics, Bookmarks bookmarks) {
        MessageReader.read(topics, Topic.FORCING, bookmarks, meters, () -> {})
                .doOnNext(message -> {
                    if (message instanceof ReadPosition position) {
                        bookmarks.trim(position, List.of(new ForcingEnd(List.of())), any -> true);
                    }
                })
                .ofType(ForcingFrame.class)
                .take(30)
                .blockLast(LONG);
    }

    @Test
    void aReaderAndAWriterThatStartAgainGoOnFromABookmark(@TempDir Path out) {
        try (RunTopics topics = topics("trimmed", Backlog.shared(4 << 20, () -> {}))) {
            write(topics, Flux.range(0, 30).map(KafkaStreamTest::frame)).block(LONG);
            Bookmarks bookmarks = new Bookmarks(topics, Topic.FORCING, out, notice -> {});
            readAndTrim(topics, bookmarks);
            assertThat(topics.endOffset(Topic.FORCING) - topics.firstOffset(Topic.FORCING))
                    .as("chunks of half a megabyte")
                    .isBetween(8L, 24L);
            assertThatThrownBy(() -> MessageReader.read(topics, Topic.FORCING, null, meters, () -> {})
                            .blockFirst(LONG))
                    .matches(bookmarks::explains);

            assertThatThrownBy(() -> write(topics, Flux.range(0, 33).map(day -> frame(day == 2 ? 99 : day)))
                            .block(LONG))
                    .hasMessageContaining("changed in the days that have been stepped and deleted");

            List<Integer> compared = new ArrayList<>();
            MessageWriter.write(
                            topics,
                            Topic.FORCING,
                            meters,
                            0,
                            Flux.range(0, 33).map(KafkaStreamTest::frame),
                            (stored, made) -> {
                                assertThat(stored).isEqualTo(made);
                                compared.add(((ForcingFrame) stored).getFirstDay());
                            })
                    .block(LONG);
            List<SpecificRecord> again = MessageReader.read(topics, Topic.FORCING, bookmarks, meters, () -> {})
                    .filter(message -> !(message instanceof ReadPosition))
                    .take(1L + compared.size() + 3)
                    .collectList()
                    .block(LONG);
            assertThat(compared).endsWith(29);
            assertThat(again.get(0)).isInstanceOf(ForcingEnd.class);
            assertThat(again.stream().skip(1).map(message -> ((ForcingFrame) message).getFirstDay()))
                    .containsExactlyElementsOf(
                            IntStream.range(compared.get(0), 33).boxed().toList());
        }
    }

    @Test
    void recordsLostToRetentionAreNamedAndNeverSkipped() {
        try (RunTopics topics = topics("lost", Backlog.unbounded())) {
            write(topics, Flux.just(frame(0), frame(1))).block(LONG);
            topics.deleteBefore(Topic.FORCING, 4);
            assertThatThrownBy(() -> MessageReader.read(topics, Topic.FORCING, null, meters, () -> {})
                            .blockFirst(LONG))
                    .hasMessageContaining("records 0 to 3 of copeflow.lost.forcing were deleted");
        }
    }

    @Test
    void aFailureStopsTheOtherStagesWithItsCause() {
        try (RunTopics topics = topics("failing", Backlog.unbounded())) {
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
        try (RunTopics topics = topics("silent", Backlog.unbounded());
                var killed = topics.producer()) {
            var unused = killed.send(new ProducerRecord<>(
                    "copeflow.silent.status", Codec.encode(new StageStatus("process", StageState.RUNNING, ""))));
            assertThatThrownBy(() -> StageSupervisor.supervise(
                                    topics, PipelineStage.PRODUCE, brief, notice -> {}, Mono.never())
                            .block(LONG))
                    .hasMessageContaining("'process' stage has been silent");
        }
        try (RunTopics topics = topics("absent", Backlog.unbounded())) {
            assertThatThrownBy(() -> StageSupervisor.supervise(
                                    topics, PipelineStage.PROCESS, brief, notice -> {}, Mono.never())
                            .block(LONG))
                    .hasMessageContaining("gave up waiting for the 'produce' stage");
        }
    }

    @Test
    void aStageMayBeStartedAgainButNotTwiceAtOnce() throws Exception {
        try (RunTopics topics = topics("twice", Backlog.unbounded())) {
            assertThatThrownBy(supervise(topics, PipelineStage.PRODUCE, Mono.error(new InputException("once")))::get)
                    .hasMessageContaining("once");
            CountDownLatch running = new CountDownLatch(1);
            var again = supervise(
                    topics, PipelineStage.PRODUCE, Mono.never().doOnSubscribe(subscription -> running.countDown()));
            running.await();
            await(() -> topics.endOffset(Topic.STATUS) > 2);
            assertThatThrownBy(supervise(topics, PipelineStage.PRODUCE, Mono.just(2))::get)
                    .hasMessageContaining("already been started")
                    .hasMessageContaining("--run-id");
            again.cancel(true);
        }
    }

    @Test
    void aWriterGoesOnFromWhatAnEarlierOneLeft() {
        try (RunTopics topics = topics("again", Backlog.unbounded());
                var killed = topics.producer()) {
            write(topics, Flux.just(frame(0))).block(LONG);
            var unused = killed.send(new ProducerRecord<>(
                    "copeflow.again.forcing",
                    Codec.encode(Chunks.split(1, Codec.encode(frame(1))).get(0))));
            killed.flush();
            List<SpecificRecord> checked = new ArrayList<>();
            MessageWriter.write(
                            topics,
                            Topic.FORCING,
                            meters,
                            0,
                            Flux.range(0, 3).map(KafkaStreamTest::frame),
                            (stored, made) -> checked.add(stored))
                    .block(LONG);
            assertThat(checked).containsExactly(frame(0));
            assertThat(MessageReader.read(topics, Topic.FORCING, null, meters, () -> {})
                            .take(3)
                            .collectList()
                            .block(LONG))
                    .containsExactly(frame(0), frame(1), frame(2));
        }
    }

    @Test
    void aGapACorruptChunkOrAnUnknownSchemaIsNamedByItsPlace() {
        byte[] message = Codec.encode(new ForcingEnd(List.of()));
        byte[] foreign = message.clone();
        foreign[4]++;
        Map.of(
                        "message 0 is missing",
                        Chunks.split(1, message).get(0),
                        "checksum is wrong",
                        new Chunk(0L, 0, 1, 5, ByteBuffer.wrap(message)),
                        "is unknown",
                        Chunks.split(0, foreign).get(0))
                .forEach((problem, chunk) -> {
                    String run = problem.replace(' ', '-');
                    try (RunTopics topics = topics(run, Backlog.unbounded());
                            var producer = topics.producer()) {
                        var unused = producer.send(
                                new ProducerRecord<>("copeflow." + run + ".forcing", Codec.encode(chunk)));
                        assertThatThrownBy(() -> MessageReader.read(topics, Topic.FORCING, null, meters, () -> {})
                                        .blockFirst(LONG))
                                .hasMessageContainingAll("offset 0 of copeflow." + run, problem);
                    }
                });
    }

    @Test
    void farMoreRecordsAndWritersThanReactorPrefetchesAllArrive() {
        try (RunTopics topics = topics("many", Backlog.unbounded());
                MessageWriter one = new MessageWriter(topics, Topic.RESULTS, meters);
                MessageWriter other = new MessageWriter(topics, Topic.RESULTS, meters)) {
            IntStream.range(0, 5000)
                    .forEach(i ->
                            (i % 2 == 0 ? one : other).send(new Progress("member-" + i % 600, (long) i, 5000L, 0, i)));
            assertThat(MessageReader.read(topics, Topic.RESULTS, null, meters, () -> {})
                            .ofType(Progress.class)
                            .map(Progress::getDay)
                            .take(5000)
                            .distinct()
                            .count()
                            .block(LONG))
                    .isEqualTo(5000);
        }
    }

    @Test
    void aWorkerKeepsItsMembersThroughALongStepAndThroughARebalanceWhileItIsBlocked() throws Exception {
        Cluster impatient = new Cluster(broker.bootstrapServers(), Map.of("max.poll.interval.ms", "1500"));
        try (RunTopics topics = new RunTopics(impatient, "group", Backlog.unbounded());
                MemberGroup first = join(topics)) {
            await(() -> first.assigned().size() == 4);
            // This thread plays the stepping thread, which does not poll.
            Thread.sleep(3000);
            assertThat(first.assigned()).hasSize(4);
            try (MemberGroup second = join(topics)) {
                await(() -> {
                    assertThat(first.assigned()).hasSizeGreaterThan(1);
                    return second.assigned().size() == 2 && first.assigned().size() == 2;
                });
                assertThat(first.assigned()).doesNotContainAnyElementsOf(second.assigned());
                second.finish(second.assigned().iterator().next());
            }
            await(() -> first.assigned().size() == 3);
            first.assigned().forEach(first::finish);
            assertThat(first.allFinished()).isTrue();
        }
    }

    private static MemberGroup join(RunTopics topics) {
        return new MemberGroup(topics, 4, assigned -> {});
    }

    private static void await(BooleanSupplier condition) {
        Flux.interval(Duration.ofMillis(50))
                .filter(tick -> condition.getAsBoolean())
                .blockFirst(LONG);
    }
}
