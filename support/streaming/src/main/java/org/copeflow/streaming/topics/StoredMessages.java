package org.copeflow.streaming.topics;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Header;
import org.copeflow.schemas.Codec;
import org.copeflow.schemas.wire.Chunk;
import org.copeflow.schemas.wire.WriterPosition;
import org.copeflow.streaming.topics.RunTopics.Topic;
import org.jspecify.annotations.Nullable;

/** The complete messages of a topic with one writer that were on it when this was created, and have not been deleted. */
public final class StoredMessages implements AutoCloseable {
    /** A message, with the checksum of those before it if its writer gave one. */
    public record Message(SpecificRecord content, OptionalInt history) {}

    private final RunTopics topics;
    private final Topic topic;
    private final long end;
    private final Map<Long, Message> ready = new HashMap<>();
    private @Nullable TopicPoller poller;
    private @Nullable Chunks chunks;

    /** The number after that of the last message that has been read. */
    private long count;

    public StoredMessages(RunTopics topics, Topic topic) {
        this.topics = topics;
        this.topic = topic;
        end = topics.endOffset(topic);
        poller = end == 0 ? null : new TopicPoller(topics, topic, 0);
    }

    /** The message of a number, unless it was deleted or never written. Ask for them in order. */
    public Optional<Message> get(long number) {
        return wasWritten(number) ? Optional.ofNullable(ready.remove(number)) : Optional.empty();
    }

    /** Whether the topic has, or has had, the message of a number. */
    public boolean wasWritten(long number) {
        while (count <= number && poller != null && poller.isBefore(end)) {
            ready.clear();
            try {
                poller.poll().stream()
                        .filter(record -> record.offset() < end)
                        .forEach(record -> TopicPoller.decode(
                                record,
                                chunk ->
                                        add((Chunk) chunk, record.headers().lastHeader(MessageWriter.HISTORY_HEADER))));
            } catch (RecordsDeletedException e) {
                long first = topics.firstOffset(topic);
                if (first >= end || first <= e.offset) {
                    throw e;
                }
                poller.close();
                poller = new TopicPoller(topics, topic, first);
                chunks = null;
            }
        }
        return number < count;
    }

    /** What is left of a topic may begin within a message, so it is read from the first chunk that begins one. */
    private boolean add(Chunk chunk, @Nullable Header header) {
        if (chunks == null) {
            if (chunk.getIndex() > 0) {
                return false;
            }
            count = chunk.getMessage();
            chunks = new Chunks(new WriterPosition(count, List.of()));
        }
        Optional<byte[]> whole = chunks.add(chunk);
        OptionalInt history = header == null || header.value().length != Integer.BYTES
                ? OptionalInt.empty()
                : OptionalInt.of(ByteBuffer.wrap(header.value()).getInt());
        whole.ifPresent(bytes -> ready.put(count++, new Message(Codec.decode(bytes), history)));
        return whole.isPresent();
    }

    @Override
    public void close() {
        if (poller != null) {
            poller.close();
        }
    }
}
