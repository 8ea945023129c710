package org.copeflow.processor.checkpoint;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import org.copeflow.errors.InputException;
import org.copeflow.files.OutputFiles;
import org.copeflow.models.api.InvalidInputException;
import org.copeflow.schemas.Codec;
import org.copeflow.schemas.wire.Checkpoint;
import org.copeflow.spacetime.CalendarDate;

/**
 * One checkpoint file, written atomically. Its layout is a magic string, the format version, the header's length, the
 * Avro header, a CRC-32 of all that, then the state and its CRC-32.
 */
public record CheckpointFile(Path path, Checkpoint header) {
    static final String SUFFIX = ".checkpoint";

    private static final Pattern NAME = Pattern.compile("(\\d{9})" + Pattern.quote(SUFFIX));
    private static final byte[] MAGIC = "COPEFLOW".getBytes(StandardCharsets.US_ASCII);
    private static final int FORMAT_VERSION = 2;
    private static final int BUFFER = 1 << 18;

    public interface StateWriter {
        void write(DataOutput out) throws IOException;
    }

    public interface StateReader {
        void read(DataInput in) throws IOException;
    }

    /** The next day to step. */
    public CalendarDate date() {
        return CalendarDate.parse(header.getDate());
    }

    /** Whether it is a final state of version 1, which ended its transport interval and its record early. */
    public boolean hasCutInterval() {
        return !header.getFrames().isEmpty() && !header.getExtendable();
    }

    /** Whether its state is still there, and has the right checksum. */
    public boolean isIntact() {
        return restore(in -> {});
    }

    /** The days stepped, from a checkpoint's name alone; empty for a name that Copeflow does not give. */
    static OptionalLong daysDone(Path path) {
        Matcher name = NAME.matcher(String.valueOf(path.getFileName()));
        return name.matches() ? OptionalLong.of(Long.parseLong(name.group(1))) : OptionalLong.empty();
    }

    static CheckpointFile write(Path directory, Checkpoint header, StateWriter state) {
        Path path = directory.resolve(String.format(Locale.ROOT, "%09d", header.getDaysDone()) + SUFFIX);
        try {
            Files.createDirectories(directory);
            OutputFiles.replaceShared(path, partial -> {
                try (FileOutputStream file = new FileOutputStream(partial.toFile())) {
                    CheckedOutputStream checked = new CheckedOutputStream(file, new CRC32());
                    DataOutputStream out = new DataOutputStream(new BufferedOutputStream(checked, BUFFER));
                    byte[] encoded = Codec.encode(header);
                    out.write(MAGIC);
                    out.writeInt(FORMAT_VERSION);
                    out.writeInt(encoded.length);
                    out.write(encoded);
                    writeChecksum(out, checked);
                    state.write(out);
                    writeChecksum(out, checked);
                }
            });
        } catch (NoSuchFileException takenOver) {
            // Another worker has taken over this member, and deleted the temporary file.
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "cannot write " + path + " (" + e.getMessage()
                            + "). Earlier checkpoints and output are intact; free some"
                            + " space or check the permissions, and run the same command to resume.",
                    e);
        }
        return new CheckpointFile(path, header);
    }

    private static void writeChecksum(DataOutputStream out, CheckedOutputStream checked) throws IOException {
        out.flush();
        out.writeInt((int) checked.getChecksum().getValue());
        out.flush();
        checked.getChecksum().reset();
    }

    /** Reads a checkpoint's header; empty if the header is corrupt or the file has gone. */
    static Optional<CheckpointFile> open(Path path) {
        try (DataInputStream in = new DataInputStream(new FileInputStream(path.toFile()))) {
            byte[] start = in.readNBytes(MAGIC.length + 2 * Integer.BYTES);
            ByteBuffer numbers = ByteBuffer.wrap(start, MAGIC.length, 2 * Integer.BYTES);
            int version = numbers.getInt();
            byte[] encoded = in.readNBytes(numbers.getInt());
            CRC32 crc = new CRC32();
            crc.update(start);
            crc.update(encoded);
            if (in.readInt() != (int) crc.getValue()) {
                return Optional.empty();
            }
            if (version > FORMAT_VERSION) {
                throw new InputException(
                        path + " is of format " + version + ", from a newer Copeflow; resume it with that one.");
            }
            return Optional.of(new CheckpointFile(path, (Checkpoint) Codec.decode(encoded)));
        } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException damaged) {
            return Optional.empty();
        }
    }

    /** Restores the state. Returns false, without calling the reader, if the state is corrupt or the file has gone. */
    boolean restore(StateReader state) {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
            file.seek(MAGIC.length + Integer.BYTES);
            long start = file.readInt() + file.getFilePointer() + Integer.BYTES;
            if (!isIntact(file, start)) {
                return false;
            }
            file.seek(start);
            try {
                state.read(new DataInputStream(new BufferedInputStream(new FileInputStream(file.getFD()), BUFFER)));
            } catch (IOException | InvalidInputException e) {
                throw new InputException(path + " does not fit this model and its parameters: " + e.getMessage(), e);
            }
            return true;
        } catch (IOException gone) {
            return false;
        }
    }

    private static boolean isIntact(RandomAccessFile file, long start) throws IOException {
        CRC32 crc = new CRC32();
        byte[] buffer = new byte[BUFFER];
        file.seek(start);
        for (long left = file.length() - start - Integer.BYTES; left > 0; left -= BUFFER) {
            file.readFully(buffer, 0, (int) Math.min(BUFFER, left));
            crc.update(buffer, 0, (int) Math.min(BUFFER, left));
        }
        return file.readInt() == (int) crc.getValue();
    }
}
