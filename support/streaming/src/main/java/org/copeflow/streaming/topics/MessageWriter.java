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

/** Writes messages to a topic. Back-pressure counts bytes, and blocks the caller, which must have a thread of its own. */
public final class MessageWriter implements MessageSender {
    /** The Kafka header that tells the writers of the results apart. The forcing is one stream, whoever writes it. */
    static final String WRITER = "writer";

    private static final long WAIT_MS = 50;

    private final RunTopics topics;
    private final Topic topic;
    private final KafkaProducer<String, byte[]> producer;
    private final KafkaClientMetrics clientMeters;
    private final byte[] writer = UUID.randomUUID().toString().getBytes(StandardCharsets.US_ASCII);
    private final Counter bytesSent;
    private final Timer sending;
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    /** The size of each record that a reader has yet to delete, oldest first. */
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
        sending = Phase.SEND.timer(meters);
    }

    /** Completes when the broker has every message. */
    public static Mono<Void> write(
            RunTopics topics, Topic topic, MeterRegistry meters, Flux<? extends SpecificRecord> messages) {
        return write(topics, topic, meters, messages, (stored, made) -> {});
    }

    /**
     * The same, going on from any messages that an earlier writer left.
     *
     * @param requireSame is shown each of those beside the one made in its place, which is not sent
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
                                stored -> messages.doOnNext(made -> stored.next()
                                                .ifPresentOrElse(
                                                        old -> {
                                                            requireSame.accept(old, made);
                                                            writer.messages++;
                                                        },
                                                        () -> writer.send(made)))
                                        .doOnComplete(writer::flush)
                                        .then()))
                .onErrorMap(KafkaException.class, topics::failure);
    }

    @Override
    public void send(SpecificRecord message) {
        sending.record(() -> {
            awaitRoom();
            Chunks.split(messages++, Codec.encode(message))
                    .forEach(chunk -> send(message.getSchema().getName(), Codec.encode(chunk)));
        });
    }

    private void send(String key, byte[] value) {
        var record = new ProducerRecord<>(topics.partition(topic).topic(), 0, key, value);
        if (topic == Topic.RESULTS) {
            record.headers().add(WRITER, writer);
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
