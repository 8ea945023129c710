package org.copeflow.schemas;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.ClassSecurityValidator;
import org.copeflow.schemas.wire.Checkpoint;
import org.copeflow.schemas.wire.Chunk;
import org.copeflow.schemas.wire.EdgeInflow;
import org.copeflow.schemas.wire.ForcingEnd;
import org.copeflow.schemas.wire.ForcingFrame;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.schemas.wire.FrameSupplement;
import org.copeflow.schemas.wire.LedgerRows;
import org.copeflow.schemas.wire.Progress;
import org.copeflow.schemas.wire.ResultEnd;
import org.copeflow.schemas.wire.ResultHeader;
import org.copeflow.schemas.wire.ResultRecord;
import org.copeflow.schemas.wire.ResultResume;
import org.copeflow.schemas.wire.StageStatus;
import org.copeflow.schemas.wire.Transport;

/**
 * Serialises messages in Avro's single-object encoding: two marker bytes, the schema's fingerprint, then the record.
 * The fingerprint identifies both the record's type and its format version, so no schema registry is needed.
 */
public final class Codec {
    static {
        String trusted = Chunk.class.getPackageName();
        ClassSecurityValidator.setGlobal(ClassSecurityValidator.composite(
                ClassSecurityValidator.getGlobal(),
                type -> type.getPackageName().equals(trusted)));
    }

    private static final int HEADER_BYTES = 10;
    private static final List<Schema> SCHEMAS = List.of(
            Chunk.getClassSchema(),
            StageStatus.getClassSchema(),
            ForcingHeader.getClassSchema(),
            ForcingFrame.getClassSchema(),
            FrameSupplement.getClassSchema(),
            EdgeInflow.getClassSchema(),
            ForcingEnd.getClassSchema(),
            ResultHeader.getClassSchema(),
            ResultRecord.getClassSchema(),
            LedgerRows.getClassSchema(),
            Progress.getClassSchema(),
            ResultEnd.getClassSchema(),
            ResultResume.getClassSchema(),
            Checkpoint.getClassSchema(),
            Transport.getClassSchema());
    private static final Map<Schema, BinaryMessageEncoder<SpecificRecord>> ENCODERS = SCHEMAS.stream()
            .collect(Collectors.toUnmodifiableMap(
                    schema -> schema, schema -> new BinaryMessageEncoder<>(SpecificData.get(), schema)));
    private static final Map<Long, KnownSchema> BY_FINGERPRINT = SCHEMAS.stream()
            .collect(Collectors.toUnmodifiableMap(
                    SchemaNormalization::parsingFingerprint64,
                    schema -> new KnownSchema(schema, new BinaryMessageDecoder<>(SpecificData.get(), schema))));

    private record KnownSchema(Schema schema, BinaryMessageDecoder<SpecificRecord> decoder) {}

    private Codec() {}

    public static byte[] encode(SpecificRecord record) {
        var bytes = new ByteArrayOutputStream();
        try {
            requireNonNull(ENCODERS.get(record.getSchema())).encode(record, bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /**
     * Decodes a record of any known schema.
     *
     * @throws IllegalArgumentException if the bytes are not a complete record of a known schema
     */
    public static SpecificRecord decode(byte[] bytes) {
        if (bytes.length < HEADER_BYTES || bytes[0] != (byte) 0xC3 || bytes[1] != 1) {
            throw new IllegalArgumentException("it is not an Avro single-object record");
        }
        long fingerprint = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong(2);
        KnownSchema known = BY_FINGERPRINT.get(fingerprint);
        if (known == null) {
            throw new IllegalArgumentException("its schema " + Long.toHexString(fingerprint)
                    + " is unknown, so it may come from a newer Copeflow");
        }
        try {
            // Decoding allocates any length that the bytes claim. A skipping pass finds a corrupt length without that.
            BinaryDecoder skipping =
                    DecoderFactory.get().binaryDecoder(bytes, HEADER_BYTES, bytes.length - HEADER_BYTES, null);
            GenericDatumReader.skip(known.schema, skipping);
            return known.decoder.decode(bytes);
        } catch (IOException | RuntimeException e) {
            throw new IllegalArgumentException("it is cut short or damaged", e);
        }
    }
}
