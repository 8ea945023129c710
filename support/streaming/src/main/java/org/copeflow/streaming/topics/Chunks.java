package org.copeflow.streaming.topics;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;
import org.copeflow.schemas.wire.Chunk;
import org.copeflow.schemas.wire.WriterPosition;

/** Splits messages into checksummed chunks within Kafka's default size limit, and reassembles one writer's. */
final class Chunks {
    static final int CHUNK_BYTES = 512 * 1024;

    private final List<ByteBuffer> pieces = new ArrayList<>();
    private long message;

    Chunks() {}

    /** Goes on from where an earlier reader was. */
    Chunks(WriterPosition position) {
        message = position.getMessage();
        pieces.addAll(position.getPieces());
    }

    WriterPosition position() {
        return new WriterPosition(message, List.copyOf(pieces));
    }

    static List<Chunk> split(long message, byte[] bytes) {
        int count = (bytes.length + CHUNK_BYTES - 1) / CHUNK_BYTES;
        List<Chunk> chunks = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            int from = index * CHUNK_BYTES;
            ByteBuffer data = ByteBuffer.wrap(bytes).slice(from, Math.min(CHUNK_BYTES, bytes.length - from));
            chunks.add(new Chunk(message, index, count, checksum(data), data));
        }
        return chunks;
    }

    /**
     * Adds the next chunk, and returns the message that it completes, if any. Duplicates are dropped.
     *
     * @throws IllegalArgumentException if the chunk is corrupt, or an earlier one is missing
     */
    Optional<byte[]> add(Chunk chunk) {
        // A writer killed in mid-message starts that message again, and a header's content may have changed by then.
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
