package org.copeflow.streaming.topics;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.copeflow.schemas.Codec;
import org.copeflow.schemas.wire.Chunk;
import org.copeflow.streaming.topics.RunTopics.Topic;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Writes a stream of messages to a topic that is empty so far. Back-pressure counts bytes. */
public final class MessageWriter {
    private static final long WAIT_MS = 50;

    private final RunTopics topics;
    private final Topic topic;
    private final KafkaProducer<String, byte[]> producer;
    private final Counter bytesSent;
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
    /** The size of each record that a reader has yet to delete, oldest first. */
    private final Deque<Integer> backlog = new ArrayDeque<>();

    private long backlogBytes;
    private long backlogStart;
    private long messages;

    private MessageWriter(RunTopics topics, Topic topic, MeterRegistry meters) {
        this.topics = topics;
        this.topic = topic;
        producer = topics.producer();
        bytesSent = meters.counter(
                "copeflow.stream.sent.bytes", "topic", topic.name().toLowerCase(Locale.ROOT));
    }

    /**
     * Completes when the broker has every message. Sending blocks the thread that emits them, which is what holds a
     * fast stage back, so that must be a thread of the stage's own.
     */
    public static Mono<Void> write(
            RunTopics topics, Topic topic, MeterRegistry meters, Flux<? extends SpecificRecord> messages) {
        return Mono.using(
                        () -> new MessageWriter(topics, topic, meters),
                        writer -> messages.doOnNext(writer::send)
                                .doOnComplete(writer::flush)
                                .then(),
                        writer -> writer.producer.close(Duration.ZERO))
                .onErrorMap(KafkaException.class, topics::failure);
    }

    private void send(SpecificRecord message) {
        awaitRoom();
        for (Chunk chunk : Chunks.split(messages++, Codec.encode(message))) {
            byte[] value = Codec.encode(chunk);
            var record = new ProducerRecord<>(
                    topics.partition(topic).topic(), 0, message.getSchema().getName(), value);
            var unused = producer.send(record, (sent, error) -> failure.compareAndSet(null, error));
            throwIfFailed();
            bytesSent.increment(value.length);
            if (topics.backlogBytes() != RunTopics.UNBOUNDED) {
                backlog.add(value.length);
                backlogBytes += value.length;
            }
        }
    }

    private void awaitRoom() {
        while (backlogBytes > topics.backlogBytes()) {
            throwIfFailed();
            for (long first = topics.firstOffset(topic); backlogStart < first; backlogStart++) {
                backlogBytes -= backlog.remove();
            }
            if (backlogBytes > topics.backlogBytes()) {
                try {
                    Thread.sleep(WAIT_MS);
                } catch (InterruptedException e) {
                    Thread.currentThread().interrupt();
                    throw topics.failure(e);
                }
            }
        }
    }

    private void flush() {
        producer.flush();
        throwIfFailed();
    }

    private void throwIfFailed() {
        Exception error = failure.get();
        if (error != null) {
            throw topics.failure(error);
        }
    }
}
