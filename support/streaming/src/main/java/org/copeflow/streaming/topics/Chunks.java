package org.copeflow.streaming.topics;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.copeflow.schemas.wire.Chunk;

/** Cuts messages into checksummed chunks that fit a default broker, and puts one topic's chunks together again. */
final class Chunks {
    static final int CHUNK_BYTES = 512 * 1024;

    private final List<ByteBuffer> pieces = new ArrayList<>();
    private long message;

    static List<Chunk> split(long message, byte[] bytes) {
        int count = (bytes.length + CHUNK_BYTES - 1) / CHUNK_BYTES;
        return IntStream.range(0, count)
                .mapToObj(index -> {
                    int from = index * CHUNK_BYTES;
                    ByteBuffer data = ByteBuffer.wrap(bytes, from, Math.min(CHUNK_BYTES, bytes.length - from))
                            .slice();
                    return new Chunk(message, index, count, checksum(data), data);
                })
                .toList();
    }

    /**
     * Takes the next chunk, and returns the message that it completes, if any. A chunk seen before is dropped.
     *
     * @throws IllegalArgumentException if the chunk is damaged, or one before it is missing
     */
    Optional<byte[]> add(Chunk chunk) {
        // A writer that was killed within a message begins it again, and may by then have another header to send.
        if (chunk.getMessage() == message
                && chunk.getIndex() == 0
                && !pieces.isEmpty()
                && !pieces.get(0).equals(chunk.getData())) {
            pieces.clear();
        }
        if (chunk.getMessage() < message || (chunk.getMessage() == message && chunk.getIndex() < pieces.size())) {
            return Optional.empty();
        }
        if (chunk.getMessage() != message || chunk.getIndex() != pieces.size()) {
            throw new IllegalArgumentException(
                    "chunk " + pieces.size() + " of message " + message + " is missing before it");
        }
        if (chunk.getChecksum() != checksum(chunk.getData())) {
            throw new IllegalArgumentException("its checksum is wrong");
        }
        pieces.add(chunk.getData().duplicate());
        if (pieces.size() < chunk.getCount()) {
            return Optional.empty();
        }
        byte[] whole = new byte[pieces.stream().mapToInt(ByteBuffer::remaining).sum()];
        pieces.forEach(ByteBuffer.wrap(whole)::put);
        pieces.clear();
        message++;
        return Optional.of(whole);
    }

    private static int checksum(ByteBuffer data) {
        CRC32 crc = new CRC32();
        crc.update(data.duplicate());
        return (int) crc.getValue();
    }
}
