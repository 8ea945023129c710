package org.copeflow.streaming.topics;

import io.micrometer.core.instrument.binder.kafka.KafkaClientMetrics;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.KafkaException;
import org.copeflow.schemas.Codec;
import org.copeflow.streaming.StreamException;
import org.copeflow.streaming.topics.RunTopics.Topic;

/** Wraps a Kafka consumer of one topic so that any thread may close it, as Reactor does on cancellation. */
public final class TopicPoller implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(200);

    private final RunTopics topics;
    private final Topic topic;
    private final KafkaConsumer<String, byte[]> consumer;
    private volatile boolean closed;
    private volatile long next;

    public TopicPoller(RunTopics topics, Topic topic, long offset) {
        next = offset;
        this.topics = topics;
        this.topic = topic;
        consumer = topics.consumer(topic, offset);
    }

    /** The next records; empty if none arrive within the poll timeout. */
    public synchronized List<ConsumerRecord<String, byte[]>> poll() {
        if (closed) {
            return List.of();
        }
        try {
            var records = consumer.poll(POLL).records(topics.partition(topic));
            next = consumer.position(topics.partition(topic));
            return records;
        } catch (OffsetOutOfRangeException e) {
            throw new RecordsDeletedException(topics.name(topic), next, topics.firstOffset(topic), e);

        } catch (KafkaException e) {
            if (closed) {
                return List.of();
            }
            throw topics.failure(e);
        }
    }

    /** The offset of the next record. */
    long position() {
        return next;
    }

    public boolean isBefore(long offset) {
        return next < offset && !closed;
    }

    KafkaClientMetrics clientMeters() {
        return new KafkaClientMetrics(consumer);
    }

    /** Decodes and converts a record, reporting its topic and offset if that fails. */
    public static <T> T decode(ConsumerRecord<String, byte[]> record, Function<SpecificRecord, T> convert) {
        try {
            return convert.apply(Codec.decode(Objects.requireNonNullElse(record.value(), new byte[0])));
        } catch (IllegalArgumentException | ClassCastException e) {
            throw new StreamException(
                    "the record at offset " + record.offset() + " of " + record.topic() + " cannot be used: "
                            + (e instanceof ClassCastException ? "it is of the wrong type" : e.getMessage())
                            + ". Run again with a new --run-id.",
                    e);
        }
    }

    @Override
    public void close() {
        closed = true;
        consumer.wakeup();
        synchronized (this) {
            // Cancellation may have interrupted this thread, and Kafka does not close on an interrupted thread.
            boolean interrupted = Thread.interrupted();
            consumer.close(CloseOptions.timeout(Duration.ZERO));
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
