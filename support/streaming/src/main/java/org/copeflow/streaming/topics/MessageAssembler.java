package org.copeflow.streaming.topics;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.copeflow.schemas.Codec;
import org.copeflow.schemas.wire.Chunk;

/** Puts a topic's records together into messages, each writer's apart from the others'. */
final class MessageAssembler {
    private final Map<String, Chunks> byWriter = new HashMap<>();

    /** The message that a record completes, if any. */
    Optional<SpecificRecord> add(ConsumerRecord<String, byte[]> record) {
        Header header = record.headers().lastHeader(MessageWriter.WRITER);
        Chunks chunks = byWriter.computeIfAbsent(
                header == null ? "" : new String(header.value(), StandardCharsets.US_ASCII), writer -> new Chunks());
        return TopicPoller.decode(record, chunk -> chunks.add((Chunk) chunk).map(Codec::decode));
    }
}
