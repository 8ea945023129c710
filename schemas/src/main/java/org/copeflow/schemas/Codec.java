package org.copeflow.schemas;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.copeflow.schemas.wire.Bookmark;
import org.copeflow.schemas.wire.Checkpoint;
import org.copeflow.schemas.wire.Chunk;
import org.copeflow.schemas.wire.EdgeInflow;
import org.copeflow.schemas.wire.ForcingEnd;
import org.copeflow.schemas.wire.ForcingFrame;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.schemas.wire.ForcingStart;
import org.copeflow.schemas.wire.FrameInputs;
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
    private static final List<Schema> SCHEMAS = List.of(
            Chunk.getClassSchema(),
            StageStatus.getClassSchema(),
            Bookmark.getClassSchema(),
            ForcingHeader.getClassSchema(),
            ForcingFrame.getClassSchema(),
            FrameSupplement.getClassSchema(),
            EdgeInflow.getClassSchema(),
            ForcingStart.getClassSchema(),
            FrameInputs.getClassSchema(),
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

    /** Every schema that a release wrote and that has changed since. Each is decoded into the present one of its name. */
    private static final List<Schema> EARLIER_SCHEMAS =
            List.of(earlier("Checkpoint-1.avsc"), earlier("Checkpoint-2.avsc"));

    private static final Decoders DECODERS = new Decoders(SCHEMAS, EARLIER_SCHEMAS);

    private Codec() {}

    private static Schema earlier(String resource) {
        try (InputStream text = requireNonNull(Codec.class.getResourceAsStream(resource), resource)) {
            return new Schema.Parser().parse(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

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
        return DECODERS.decode(bytes);
    }
}
