package org.copeflow.netcdf;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.ObjIntConsumer;
import java.util.zip.CRC32;

/** Turns an older file of {@link NetcdfOutput} into the start of a new one, without copying its records. */
public final class RecordReuse {
    private RecordReuse() {}

    /**
     * Gives an older file the header and coordinates of an empty one, and cuts it to its first records. That is right
     * only if both lay their records out alike, so the last is written again, and must not change.
     *
     * @param write writes a record by its index
     * @return false if the older file does not fit; it is then spoilt
     */
    public static boolean graft(Path empty, Path older, int records, ObjIntConsumer<NetcdfOutput> write)
            throws IOException {
        long recordBytes;
        try (NetcdfOutput layout = NetcdfOutput.append(empty)) {
            recordBytes = layout.recordBytes();
        }
        byte[] start = Files.readAllBytes(empty);
        ByteBuffer.wrap(start).putInt(Integer.BYTES, records);
        long end = NetcdfOutput.padded(start.length) + records * recordBytes;
        try (RandomAccessFile file = new RandomAccessFile(older.toFile(), "rw")) {
            if (file.length() < end) {
                return false;
            }
            file.write(start);
            file.setLength(end);
            long before = checksum(file, end - recordBytes);
            try (NetcdfOutput grafted = NetcdfOutput.append(older)) {
                write.accept(grafted, records - 1);
            }
            return file.length() == end && checksum(file, end - recordBytes) == before;
        }
    }

    private static long checksum(RandomAccessFile file, long from) throws IOException {
        CRC32 crc = new CRC32();
        byte[] buffer = new byte[1 << 16];
        file.seek(from);
        for (int read = file.read(buffer); read > 0; read = file.read(buffer)) {
            crc.update(buffer, 0, read);
        }
        return crc.getValue();
    }
}
