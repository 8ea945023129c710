package org.copeflow.schemas;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaCompatibility.SchemaCompatibilityType;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.ClassSecurityValidator;
import org.copeflow.schemas.wire.Chunk;

/** Finds the schema that wrote a record by its fingerprint, and decodes the record into today's class of that name. */
final class Decoders {
    static {
        String trusted = Chunk.class.getPackageName();
        ClassSecurityValidator.setGlobal(ClassSecurityValidator.composite(
                ClassSecurityValidator.getGlobal(),
                type -> type.getPackageName().equals(trusted)));
    }

    private static final int HEADER_BYTES = 10;

    private record Known(Schema writer, BinaryMessageDecoder<SpecificRecord> decoder) {}

    private final Map<Long, Known> byFingerprint = new HashMap<>();

    /** @throws IllegalStateException if an earlier schema cannot be resolved into a present one */
    Decoders(List<Schema> present, List<Schema> earlier) {
        for (Schema writer : Stream.concat(earlier.stream(), present.stream()).toList()) {
            Schema reader = present.contains(writer) ? writer : successor(writer, present);
            var decoder = new BinaryMessageDecoder<SpecificRecord>(SpecificData.get(), reader);
            decoder.addSchema(writer);
            byFingerprint.put(SchemaNormalization.parsingFingerprint64(writer), new Known(writer, decoder));
        }
    }

    private static Schema successor(Schema earlier, List<Schema> present) {
        return present.stream()
                .filter(reader -> SchemaCompatibility.checkReaderWriterCompatibility(reader, earlier)
                                .getType()
                        == SchemaCompatibilityType.COMPATIBLE)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("no present schema can read the earlier "
                        + earlier.getName() + "; keep its name, and give each new field a default."));
    }

    SpecificRecord decode(byte[] bytes) {
        if (bytes.length < HEADER_BYTES || bytes[0] != (byte) 0xC3 || bytes[1] != 1) {
            throw new IllegalArgumentException("it is not an Avro single-object record");
        }
        long fingerprint = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong(2);
        Known known = byFingerprint.get(fingerprint);
        if (known == null) {
            throw new IllegalArgumentException("its schema " + Long.toHexString(fingerprint)
                    + " is unknown, so it may come from a newer Copeflow");
        }
        try {
            // Decoding allocates any length that the bytes claim. A skipping pass finds a corrupt length without that.
            BinaryDecoder skipping =
                    DecoderFactory.get().binaryDecoder(bytes, HEADER_BYTES, bytes.length - HEADER_BYTES, null);
            GenericDatumReader.skip(known.writer, skipping);
            return known.decoder.decode(bytes);
        } catch (IOException | RuntimeException e) {
            throw new IllegalArgumentException("it is cut short or damaged", e);
        }
    }
}
