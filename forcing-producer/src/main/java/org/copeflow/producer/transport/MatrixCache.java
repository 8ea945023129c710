package org.copeflow.producer.transport;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.copeflow.files.OutputFiles;
import org.copeflow.schemas.Codec;
import org.jspecify.annotations.Nullable;

/**
 * A disk cache of transport matrices, keyed by the hash of all their inputs. A file is a CRC-32 followed by an encoded
 * record. The cache only saves time: after any failure the matrix is computed again.
 */
final class MatrixCache {
    private final @Nullable Path directory;
    private final Consumer<String> notices;
    private boolean warned;

    MatrixCache(@Nullable Path directory, Consumer<String> notices) {
        this.directory = directory;
        this.notices = notices;
    }

    <T extends SpecificRecord> Optional<T> load(String hash, Class<T> type) {
        if (directory == null) {
            return Optional.empty();
        }
        try {
            byte[] stored = Files.readAllBytes(directory.resolve(hash + ".matrix"));
            byte[] record = Arrays.copyOfRange(stored, Integer.BYTES, stored.length);
            return ByteBuffer.wrap(stored).getInt() == checksum(record)
                    ? Optional.of(Codec.decode(record)).filter(type::isInstance).map(type::cast)
                    : Optional.empty();
        } catch (IOException | IllegalArgumentException absentOrDamaged) {
            return Optional.empty();
        }
    }

    void store(String hash, SpecificRecord matrix) {
        if (directory == null || warned) {
            return;
        }
        byte[] record = Codec.encode(matrix);
        byte[] stored = ByteBuffer.allocate(Integer.BYTES + record.length)
                .putInt(checksum(record))
                .put(record)
                .array();
        try {
            Files.createDirectories(directory);
            OutputFiles.replaceShared(directory.resolve(hash + ".matrix"), partial -> Files.write(partial, stored));
        } catch (IOException e) {
            warned = true;
            if (!Thread.currentThread().isInterrupted()) {
                notices.accept("Cannot write to " + directory + ", so transport is not cached; set transport.cache.");
            }
        }
    }

    private static int checksum(byte[] bytes) {
        return Hashing.crc32().hashBytes(bytes).asInt();
    }
}
