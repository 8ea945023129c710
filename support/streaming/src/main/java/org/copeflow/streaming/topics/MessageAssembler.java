package org.copeflow.streaming.topics;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.copeflow.schemas.Codec;
import org.copeflow.schemas.wire.Chunk;
import org.copeflow.schemas.wire.WriterPosition;

/** Reassembles a topic's chunks into messages, separately for each writer because their chunks interleave. */
final class MessageAssembler {
    private final Map<String, Chunks> byWriter = new HashMap<>();

    /** @param writers where an earlier reader was; empty at a topic's start */
    MessageAssembler(Map<String, WriterPosition> writers) {
        writers.forEach((writer, position) -> byWriter.put(writer, new Chunks(position)));
    }

    Map<String, WriterPosition> writers() {
        Map<String, WriterPosition> writers = new TreeMap<>();
        byWriter.forEach((writer, chunks) -> writers.put(writer, chunks.position()));
        return writers;
    }

    /** The message that a record completes, if any. */
    Optional<SpecificRecord> add(ConsumerRecord<String, byte[]> record) {
        Header header = record.headers().lastHeader(MessageWriter.WRITER_HEADER);
        String writer = header == null ? "" : new String(header.value(), StandardCharsets.US_ASCII);
        Chunks chunks = byWriter.computeIfAbsent(writer, key -> new Chunks());
        return TopicPoller.decode(record, chunk -> chunks.add((Chunk) chunk).map(Codec::decode));
    }
}
