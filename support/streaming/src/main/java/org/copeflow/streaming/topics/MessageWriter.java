package org.copeflow.streaming.topics;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.kafka.KafkaClientMetrics;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.copeflow.schemas.Codec;
import org.copeflow.streaming.metrics.Phase;
import org.copeflow.streaming.topics.RunTopics.Topic;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Writes messages to a topic. It blocks while the backlog exceeds its byte limit, so it needs a dedicated thread. */
public final class MessageWriter implements MessageSender {
    /** The Kafka header that identifies a writer of results. Forcing has none: a restart continues the same stream. */
    static final String WRITER_HEADER = "writer";

    private static final long WAIT_MS = 50;
    private static final int MOST_GROUPS = 1024;

    private final RunTopics topics;
    private final Topic topic;
    private final KafkaProducer<String, byte[]> producer;
    private final KafkaClientMetrics clientMeters;
    private final byte[] writerId = UUID.randomUUID().toString().getBytes(StandardCharsets.US_ASCII);
    private final Counter bytesSent;
    private final Timer sendTimer;
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    /** Some consecutive records of this writer's: the offset of the last, and their size. */
    private record Sent(long offset, long bytes) {}

    /** The acknowledged records that the reader may not have read yet, oldest first. */
    private final Queue<Sent> unread = new ConcurrentLinkedQueue<>();

    /** The size of those, and of the records that are not yet among them. */
    private long unreadBytes;

    /** Only Kafka's callback thread uses this. */
    private long acknowledgedBytes;

    private long messages;

    public MessageWriter(RunTopics topics, Topic topic, MeterRegistry meters) {
        this.topics = topics;
        this.topic = topic;
        producer = topics.producer();
        clientMeters = new KafkaClientMetrics(producer);
        clientMeters.bindTo(meters);
        bytesSent = meters.counter("copeflow.stream.sent.bytes", "topic", topic.label());
        sendTimer = Phase.SEND.timer(meters);
    }

    /**
     * Writes a stream, skipping what an earlier writer left on the topic, and completes once all is acknowledged.
     *
     * @param firstNumber that of the first of the messages, in the whole stream
     * @param requireSame compares each stored message with the regenerated one, which is not sent
     */
    public static Mono<Void> write(
            RunTopics topics,
            Topic topic,
            MeterRegistry meters,
            long firstNumber,
            Flux<? extends SpecificRecord> messages,
            BiConsumer<SpecificRecord, SpecificRecord> requireSame) {
        return Mono.using(
                        () -> new MessageWriter(topics, topic, meters),
                        writer -> Mono.using(
                                () -> new StoredMessages(topics, topic),
                                stored -> messages.index((index, message) -> {
                                            writer.sendUnlessStored(firstNumber + index, message, stored, requireSame);
                                            return index;
                                        })
                                        .doOnComplete(writer::flush)
                                        .then()))
                .onErrorMap(KafkaException.class, topics::failure);
    }

    private void sendUnlessStored(
            long number,
            SpecificRecord message,
            StoredMessages stored,
            BiConsumer<SpecificRecord, SpecificRecord> requireSame) {
        if (stored.wasWritten(number)) {
            stored.get(number).ifPresent(old -> requireSame.accept(old, message));
        } else {
            messages = number;
            send(message);
        }
    }

    @Override
    public void send(SpecificRecord message) {
        sendTimer.record(() -> {
            awaitRoom();
            Chunks.split(messages++, Codec.encode(message))
                    .forEach(chunk -> send(message.getSchema().getName(), Codec.encode(chunk)));
        });
    }

    private void send(String key, byte[] value) {
        int size = value.length;
        var record = new ProducerRecord<>(topics.name(topic), 0, key, value);
        if (topic == Topic.RESULTS) {
            record.headers().add(WRITER_HEADER, writerId);
        }
        try {
            var unused = producer.send(record, (sent, error) -> {
                if (error != null) {
                    failure.compareAndSet(null, error);
                } else {
                    acknowledged(sent.offset(), size);
                }
            });
        } catch (KafkaException e) {
            throw topics.failure(e);
        }
        throwIfFailed();
        bytesSent.increment(size);
        unreadBytes += size;
    }

    /** Small records are grouped, so that the queue stays short. */
    private void acknowledged(long offset, int size) {
        acknowledgedBytes += size;
        if (acknowledgedBytes >= topics.backlog().bytes / MOST_GROUPS) {
            unread.add(new Sent(offset, acknowledgedBytes));
            acknowledgedBytes = 0;
        }
    }

    private void awaitRoom() {
        Backlog backlog = topics.backlog();
        forgetBefore(backlog.deletesWhatIsRead ? 0 : backlog.downstream());
        while (unreadBytes > backlog.bytes) {
            throwIfFailed();
            forgetBefore(backlog.deletesWhatIsRead ? topics.firstOffset(topic) : backlog.downstream());
            if (unreadBytes > backlog.bytes) {
                backlog.onWait.run();
                try {
                    Thread.sleep(WAIT_MS);
                } catch (InterruptedException e) {
                    Thread.currentThread().interrupt();
                    throw topics.failure(e);
                }
            }
        }
    }

    private void forgetBefore(long offset) {
        while (!unread.isEmpty() && unread.element().offset < offset) {
            unreadBytes -= unread.remove().bytes;
        }
    }

    @Override
    public void flush() {
        try {
            producer.flush();
        } catch (KafkaException e) {
            throw topics.failure(e);
        }
        throwIfFailed();
    }

    private void throwIfFailed() {
        Exception error = failure.get();
        if (error != null) {
            throw topics.failure(error);
        }
    }

    @Override
    public void close() {
        clientMeters.close();
        producer.close(Duration.ZERO);
    }
}
