package org.copeflow.streaming.topics;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.kafka.KafkaClientMetrics;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.zip.CRC32;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.copeflow.errors.InputException;
import org.copeflow.schemas.Codec;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.streaming.metrics.Phase;
import org.copeflow.streaming.topics.RunTopics.Topic;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Writes messages to a topic. It blocks while the backlog exceeds its byte limit, so it needs a dedicated thread. */
public final class MessageWriter implements MessageSender {
    /** The Kafka header that identifies a writer of results. Forcing has none: a restart continues the same stream. */
    static final String WRITER_HEADER = "writer";

    /** The Kafka header with a checksum of all the messages before a record's own, which outlives their deletion. */
    static final String HISTORY_HEADER = "history";

    private final RunTopics topics;
    private final Topic topic;
    private final KafkaProducer<String, byte[]> producer;
    private final KafkaClientMetrics clientMeters;
    private final byte[] writerId = UUID.randomUUID().toString().getBytes(StandardCharsets.US_ASCII);
    private final Counter bytesSent;
    private final Timer sendTimer;
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    private final UnreadRecords unread;

    /** Empty unless this writes the topic's one stream, and knows all of it. */
    private OptionalInt history = OptionalInt.empty();

    private boolean passedOverDeleted;

    private long messages;

    public MessageWriter(RunTopics topics, Topic topic, MeterRegistry meters) {
        this.topics = topics;
        this.topic = topic;
        unread = new UnreadRecords(topics, topic);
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
        if (number == 0) {
            history = OptionalInt.of(0);
        }
        if (!stored.wasWritten(number)) {
            messages = number;
            send(message);
            return;
        }
        Optional<StoredMessages.Message> old = stored.get(number);
        if (old.isPresent()) {
            OptionalInt before = old.get().history();
            if (passedOverDeleted && history.isPresent() && before.isPresent() && !history.equals(before)) {
                throw new InputException(
                        "the input has changed in the days that have been stepped and deleted from "
                                + topics.name(topic)
                                + ", or this run's producer had an --out. Undo that to resume, or give all the stages a new --run-id.");
            }
            requireSame.accept(old.get().content(), message);
            history = before.isPresent() ? before : history;
        }
        passedOverDeleted = old.isEmpty();
        addToHistory(message, Codec.encode(message));
    }

    /** A header is left out, as it may describe more files when the stream is made again. */
    private void addToHistory(SpecificRecord message, byte[] encoded) {
        if (history.isPresent() && !(message instanceof ForcingHeader)) {
            CRC32 crc = new CRC32();
            crc.update(bytes(history.getAsInt()));
            crc.update(encoded);
            history = OptionalInt.of((int) crc.getValue());
        }
    }

    @Override
    public void send(SpecificRecord message) {
        sendTimer.record(() -> {
            unread.awaitRoom(this::throwIfFailed);
            byte[] encoded = Codec.encode(message);
            Chunks.split(messages++, encoded)
                    .forEach(chunk -> send(message.getSchema().getName(), Codec.encode(chunk)));
            addToHistory(message, encoded);
        });
    }

    private void send(String key, byte[] value) {
        int size = value.length;
        var record = new ProducerRecord<>(topics.name(topic), 0, key, value);
        if (topic == Topic.RESULTS) {
            record.headers().add(WRITER_HEADER, writerId);
        }
        history.ifPresent(checksum -> record.headers().add(HISTORY_HEADER, bytes(checksum)));
        try {
            var unused = producer.send(record, (sent, error) -> {
                if (error != null) {
                    failure.compareAndSet(null, error);
                } else {
                    unread.acknowledged(sent.offset(), size);
                }
            });
        } catch (KafkaException e) {
            throw topics.failure(e);
        }
        throwIfFailed();
        bytesSent.increment(size);
        unread.sent(size);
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

    private static byte[] bytes(int value) {
        return ByteBuffer.allocate(Integer.BYTES).putInt(value).array();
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
