package org.copeflow.streaming.topics;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.copeflow.schemas.Codec;
import org.copeflow.schemas.wire.Chunk;
import org.copeflow.streaming.OwnThread;
import org.copeflow.streaming.topics.RunTopics.Topic;
import reactor.core.publisher.Flux;

/** Reads a topic's messages from its start. It polls only on demand, so a slow stage holds one fetch at most. */
public final class MessageReader {
    private final RunTopics topics;
    private final Topic topic;
    private final TopicPoller poller;
    private final Chunks chunks = new Chunks();
    private long undeletedBytes;

    private MessageReader(RunTopics topics, Topic topic) {
        this.topics = topics;
        this.topic = topic;
        poller = new TopicPoller(topics, topic);
    }

    /** Never completes: the caller knows which message is the last. */
    public static Flux<SpecificRecord> read(RunTopics topics, Topic topic) {
        return OwnThread.named(
                topic.name().toLowerCase(Locale.ROOT) + "-reader",
                thread -> Flux.using(
                                () -> new MessageReader(topics, topic),
                                reader -> Flux.<List<SpecificRecord>>generate(next -> next.next(reader.poll()))
                                        .concatMapIterable(messages -> messages, 1),
                                reader -> reader.poller.close())
                        .subscribeOn(thread));
    }

    private List<SpecificRecord> poll() {
        List<SpecificRecord> messages = new ArrayList<>();
        for (ConsumerRecord<String, byte[]> record : poller.poll()) {
            TopicPoller.decode(record, chunk -> chunks.add((Chunk) chunk).map(Codec::decode))
                    .ifPresent(messages::add);
            undeletedBytes += record.serializedValueSize();
            if (undeletedBytes > topics.backlogBytes() / 4) {
                topics.deleteBefore(topic, record.offset() + 1);
                undeletedBytes = 0;
            }
        }
        return messages;
    }
}
