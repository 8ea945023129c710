package org.copeflow.processor;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.copeflow.schemas.wire.Domain;
import org.copeflow.schemas.wire.ForcingFrame;

/** CRC-32 checksums of the forcing. Checkpoints store them, so that a resumed member can detect changed input. */
final class ForcingDigest {
    private ForcingDigest() {}

    static int of(Domain domain) {
        String grid = List.of(
                        domain.getSouth(),
                        domain.getWest(),
                        domain.getLatStep(),
                        domain.getLonStep(),
                        domain.getRows(),
                        domain.getColumns())
                .toString();
        return crc(Stream.of(StandardCharsets.UTF_8.encode(grid), domain.getSeaCells()));
    }

    /** One checksum for each field, then one for the transport matrices. */
    static List<Integer> of(ForcingFrame frame) {
        Stream<ByteBuffer> transport = frame.getTransport().stream()
                .flatMap(matrix -> Stream.of(matrix.getStarts(), matrix.getDestinations(), matrix.getFractions()));
        Stream<Integer> fields = frame.getFields().stream().map(field -> crc(Stream.of(field)));
        return Stream.concat(fields, Stream.of(crc(transport))).toList();
    }

    private static int crc(Stream<ByteBuffer> parts) {
        CRC32 crc = new CRC32();
        parts.forEach(part -> crc.update(part.duplicate()));
        return (int) crc.getValue();
    }
}
