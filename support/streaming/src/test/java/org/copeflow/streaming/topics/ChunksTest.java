package org.copeflow.streaming.topics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.copeflow.schemas.Codec;
import org.copeflow.schemas.wire.Bookmark;
import org.copeflow.schemas.wire.Chunk;
import org.copeflow.schemas.wire.ReadPosition;
import org.junit.jupiter.api.Test;

class ChunksTest {
    private final List<Chunk> three = Chunks.split(0, new byte[2 * Chunks.CHUNK_BYTES + 1]);

    @Property(seed = "4", tries = 20)
    void aMessageOfAnySizeComesBackOnceThoughEveryChunkIsRepeated(
            @ForAll @IntRange(min = 1, max = 3 * Chunks.CHUNK_BYTES) int size) {
        byte[] message = new byte[size];
        new SplittableRandom(size).nextBytes(message);
        Chunks chunks = new Chunks();
        List<byte[]> received = Chunks.split(0, message).stream()
                .flatMap(chunk -> Stream.of(chunk, chunk))
                .flatMap(chunk -> chunks.add(chunk).stream())
                .toList();
        assertThat(received).hasSize(1);
        assertThat(Arrays.mismatch(received.get(0), message)).isEqualTo(-1);
    }

    @Test
    void aMissingChunkIsNamed() {
        Chunks chunks = new Chunks();
        assertThat(chunks.add(three.get(0))).isEmpty();
        assertThatThrownBy(() -> chunks.add(three.get(2))).hasMessageContaining("chunk 1 of message 0 is missing");
    }

    @Test
    void aDamagedChunkIsRefused() {
        three.get(0).getData().put(5, (byte) 1);
        assertThatThrownBy(() -> new Chunks().add(three.get(0))).hasMessageContaining("checksum");
    }

    @Property(seed = "13", tries = 300)
    void chunksThatAreLostRepeatedOrDamagedNeverGiveAnotherMessage(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        byte[] message = new byte[Chunks.CHUNK_BYTES + 100];
        Arrays.fill(message, (byte) 7);
        Chunks chunks = new Chunks();
        for (int i = 0; i < 4; i++) {
            Chunk chunk = Chunks.split(random.nextInt(2), message.clone()).get(random.nextInt(2));
            switch (random.nextInt(6)) {
                case 0 -> chunk.getData().put(random.nextInt(100), (byte) 8);
                case 1 -> chunk.getData().limit(random.nextInt(100));
                case 2 -> chunk = new Chunk(0L, random.nextInt(2, 1000), 2, chunk.getChecksum(), chunk.getData());
                default -> {}
            }
            try {
                chunks.add(chunk)
                        .ifPresent(whole ->
                                assertThat(Arrays.mismatch(whole, message)).isEqualTo(-1));
            } catch (IllegalArgumentException e) {
                assertThat(e.getMessage()).containsAnyOf("is missing", "checksum");
            }
        }
    }

    @Test
    void aReaderThatBeginsWhereAnotherWasCompletesItsMessage() {
        byte[] bytes = new byte[3 * Chunks.CHUNK_BYTES];
        new SplittableRandom(5).nextBytes(bytes);
        List<Chunk> chunks = Chunks.split(0, bytes);
        Chunks first = new Chunks();
        assertThat(first.add(chunks.get(0))).isEmpty();
        Bookmark stored = (Bookmark) Codec.decode(Codec.encode(
                new Bookmark(new ReadPosition(1L, Map.of("a", first.position())), List.of())));
        Chunks second = new Chunks(stored.getPosition().getWriters().get("a"));
        assertThat(second.add(chunks.get(1))).isEmpty();
        assertThat(second.add(chunks.get(2)).orElseThrow()).isEqualTo(bytes);
    }
}
