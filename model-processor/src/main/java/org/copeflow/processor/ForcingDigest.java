package org.copeflow.processor;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.copeflow.schemas.wire.Domain;
import org.copeflow.schemas.wire.FieldLayout;
import org.copeflow.schemas.wire.ForcingFrame;
import org.copeflow.schemas.wire.FrameSupplement;
import org.copeflow.schemas.wire.NamedValues;
import org.copeflow.schemas.wire.Transport;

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

    /** For members with some changes of the forcing: one checksum for each field, then one for transport and inflow. */
    static List<Integer> of(
            ForcingFrame frame, List<FrameSupplement> supplements, String changes, List<FieldLayout> layouts) {
        List<FrameSupplement> own = supplements.stream()
                .filter(each -> each.getForcing().isEmpty() || each.getForcing().equals(changes))
                .toList();
        Map<String, ByteBuffer> replaced = new HashMap<>();
        own.forEach(supplement ->
                supplement.getFields().forEach(field -> replaced.put(field.getName(), field.getValues())));
        Stream<Integer> fields = IntStream.range(0, layouts.size())
                .mapToObj(i -> crc(Stream.of(replaced.getOrDefault(
                        layouts.get(i).getName(), frame.getFields().get(i)))));
        Stream<ByteBuffer> transport =
                Stream.concat(bytes(frame.getTransport()), own.stream().flatMap(ForcingDigest::exchange));
        return Stream.concat(fields, Stream.of(crc(transport))).toList();
    }

    private static Stream<ByteBuffer> bytes(List<Transport> matrices) {
        return matrices.stream()
                .flatMap(matrix -> Stream.of(matrix.getStarts(), matrix.getDestinations(), matrix.getFractions()));
    }

    private static Stream<ByteBuffer> exchange(FrameSupplement supplement) {
        return Stream.of(
                        bytes(supplement.getTransport()),
                        supplement.getInflow().stream()
                                .flatMap(inflow ->
                                        Stream.of(inflow.getCells(), inflow.getEdgeCells(), inflow.getShares())),
                        supplement.getOutside().stream().map(NamedValues::getValues))
                .flatMap(parts -> parts);
    }

    private static int crc(Stream<ByteBuffer> parts) {
        CRC32 crc = new CRC32();
        parts.forEach(part -> crc.update(part.duplicate()));
        return (int) crc.getValue();
    }
}
