package org.copeflow.streaming.topics;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.kafka.KafkaClientMetrics;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.copeflow.schemas.wire.Bookmark;
import org.copeflow.schemas.wire.ForcingFrame;
import org.copeflow.schemas.wire.ReadPosition;
import org.copeflow.streaming.DedicatedThread;
import org.copeflow.streaming.topics.RunTopics.Topic;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** Streams a topic's messages. It polls only on demand, so a slow stage buffers at most one fetch. */
public final class MessageReader implements AutoCloseable {
    private final RunTopics topics;
    private final Topic topic;
    private final TopicPoller poller;
    private final MessageAssembler assembler;
    private final List<SpecificRecord> preamble;
    private volatile boolean tellsPositions;
    private final MeterRegistry meters;
    private final KafkaClientMetrics clientMeters;
    private final Gauge lag;
    private long bytesInStep;

    private MessageReader(RunTopics topics, Topic topic, @Nullable Bookmarks bookmarks, MeterRegistry meters) {
        this.topics = topics;
        this.topic = topic;
        this.meters = meters;
        Optional<Bookmark> start = Optional.ofNullable(bookmarks).flatMap(Bookmarks::newest);
        ReadPosition position = start.map(Bookmark::getPosition).orElse(new ReadPosition(0L, Map.of()));
        preamble = start.map(Bookmarks::preamble).orElse(List.of());
        tellsPositions = bookmarks != null;
        assembler = new MessageAssembler(position.getWriters());
        poller = new TopicPoller(topics, topic, position.getOffset());
        tell(position.getOffset());
        clientMeters = poller.clientMeters();
        clientMeters.bindTo(meters);
        // Kafka's own lag metric freezes while the consumer is not polled, which is just when lag builds up.
        lag = Gauge.builder(
                        "copeflow.stream.lag.records", () -> topics.endOffsetOrNaN(topic) - (double) poller.position())
                .tag("topic", topic.label())
                .register(meters);
    }

    /**
     * Returns a flux that never completes: the caller must recognise the last message.
     *
     * @param bookmarks to begin at the newest of them, and to be given a {@link ReadPosition} among the messages now and then
     * @param onIdle is called whenever more is wanted and the topic has none
     */
    public static Flux<SpecificRecord> read(
            RunTopics topics, Topic topic, @Nullable Bookmarks bookmarks, MeterRegistry meters, Runnable onIdle) {
        return DedicatedThread.named(
                topic.label() + "-reader",
                thread -> Flux.using(
                                () -> new MessageReader(topics, topic, bookmarks, meters),
                                reader -> Flux.<List<SpecificRecord>>generate(next -> next.next(reader.poll(onIdle)))
                                        .concatMapIterable(messages -> messages, 1)
                                        .startWith(reader.preamble))
                        .subscribeOn(thread));
    }

    private List<SpecificRecord> poll(Runnable onIdle) {
        var records = poller.poll();
        if (records.isEmpty()) {
            onIdle.run();
        }
        List<SpecificRecord> messages = new ArrayList<>();
        Backlog backlog = topics.backlog();
        for (ConsumerRecord<String, byte[]> record : records) {
            Optional<SpecificRecord> message = assembler.add(record);
            message.ifPresent(messages::add);
            bytesInStep += record.serializedValueSize();
            if (bytesInStep <= backlog.bytes / Backlog.STEPS) {
                continue;
            }
            if (backlog.deletesWhatIsRead) {
                topics.deleteBefore(topic, record.offset() + 1);
                bytesInStep = 0;
            } else if (tellsPositions
                    && message.filter(this::mayPrecedeABookmark).isPresent()) {
                messages.add(new ReadPosition(record.offset() + 1, assembler.writers()));
                bytesInStep = 0;
            }
        }
        tell(poller.position());
        return messages;
    }

    /** A frame of forcing must not be parted from the messages before it. */
    private boolean mayPrecedeABookmark(SpecificRecord message) {
        return topic != Topic.FORCING || message instanceof ForcingFrame;
    }

    /** Synchronised with closing, which may be on another thread, so that a closed reader never holds a writer up. */
    private synchronized void tell(long position) {
        if (tellsPositions) {
            topics.backlog().readerIsAt(position);
            tellsPositions = position != Backlog.NO_READER;
        }
    }

    @Override
    public void close() {
        tell(Backlog.NO_READER);
        meters.remove(lag);
        clientMeters.close();
        poller.close();
    }
}
