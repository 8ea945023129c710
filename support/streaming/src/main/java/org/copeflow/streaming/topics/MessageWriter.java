package org.copeflow.streaming.topics;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.kafka.KafkaClientMetrics;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.UUID;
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

    private final RunTopics topics;
    private final Topic topic;
    private final KafkaProducer<String, byte[]> producer;
    private final KafkaClientMetrics clientMeters;
    private final byte[] writerId = UUID.randomUUID().toString().getBytes(StandardCharsets.US_ASCII);
    private final Counter bytesSent;
    private final Timer sendTimer;
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    /** The size of each record that the reader has not yet consumed and deleted, oldest first. */
    private final Deque<Integer> backlog = new ArrayDeque<>();

    private long backlogBytes;
    private long backlogStart;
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
     * @param requireSame compares each stored message with the regenerated one, which is not sent
     */
    public static Mono<Void> write(
            RunTopics topics,
            Topic topic,
            MeterRegistry meters,
            Flux<? extends SpecificRecord> messages,
            BiConsumer<SpecificRecord, SpecificRecord> requireSame) {
        return Mono.using(
                        () -> new MessageWriter(topics, topic, meters),
                        writer -> Mono.using(
                                () -> new StoredMessages(topics, topic),
                                stored -> messages.doOnNext(message -> stored.next()
                                                .ifPresentOrElse(
                                                        old -> {
                                                            requireSame.accept(old, message);
                                                            writer.messages++;
                                                        },
                                                        () -> writer.send(message)))
                                        .doOnComplete(writer::flush)
                                        .then()))
                .onErrorMap(KafkaException.class, topics::failure);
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
        var record = new ProducerRecord<>(topics.name(topic), 0, key, value);
        if (topic == Topic.RESULTS) {
            record.headers().add(WRITER_HEADER, writerId);
        }
        try {
            var unused = producer.send(record, (sent, error) -> failure.compareAndSet(null, error));
        } catch (KafkaException e) {
            throw topics.failure(e);
        }
        throwIfFailed();
        bytesSent.increment(value.length);
        if (topics.backlogBytes() != RunTopics.UNBOUNDED) {
            backlog.add(value.length);
            backlogBytes += value.length;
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
