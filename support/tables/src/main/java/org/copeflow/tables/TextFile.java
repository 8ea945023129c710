package org.copeflow.tables;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.copeflow.errors.HeapLimit;
import org.copeflow.errors.InputException;

/** Reads a text file in any encoding that editors and spreadsheets commonly save, and normalises its line endings. */
public final class TextFile {
    /** About five million rows of a hundred characters each. */
    private static final long MAX_BYTES = 500L << 20;

    /** Roughly how many bytes of heap one byte of a table takes once it is split into strings. */
    private static final int HEAP_PER_BYTE = 16;

    private TextFile() {}

    /** Detects UTF-16 and UTF-32 by byte-order mark or zero bytes, else tries UTF-8, then Windows-1252. */
    public static String read(Path file) {
        byte[] bytes = bytes(file);
        if (startsWith(bytes, 'P', 'K', 3, 4) || startsWith(bytes, 0xD0, 0xCF, 0x11, 0xE0)) {
            throw new InputException(
                    file + " is a spreadsheet or an archive, not text; save it as CSV or, if it is a table, as .xlsx.");
        }
        String text = decode(bytes);
        if (text.indexOf('\0') >= 0) {
            throw new InputException(file + " is not a text file; check the path.");
        }
        return text.replace("\uFEFF", "")
                .replace("\u001A", "")
                .replace("\r\n", "\n")
                .replace('\r', '\n');
    }

    private static byte[] bytes(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new InputException(
                    file + (Files.exists(file) ? " is not a file" : " does not exist") + "; check the path.");
        }
        try {
            long size = Files.size(file);
            if (size > MAX_BYTES) {
                throw new InputException(file + " has " + (size >> 20) + " MB, and the limit for a text file is "
                        + (MAX_BYTES >> 20) + " MB; keep only the rows and columns that are needed.");
            }
            HeapLimit.requireHeap(
                    (double) HEAP_PER_BYTE * size, "reading " + file, "keep only the rows and columns that are needed");
            // A zip entry may be longer than its declared size.
            try (InputStream stream = Files.newInputStream(file)) {
                byte[] bytes = stream.readNBytes((int) size);
                if (stream.read() >= 0) {
                    throw InputException.retryable(
                            file + " is longer than its stated size; copy it again, or wait until it is written.");
                }
                return bytes;
            }
        } catch (IOException e) {
            throw new InputException(file + " cannot be read; check its permissions, and that it is whole.", e);
        }
    }

    private static String decode(byte[] bytes) {
        if (startsWith(bytes, 0xFF, 0xFE, 0, 0) || startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
            return new String(bytes, Charset.forName("UTF-32"));
        }
        if (startsWith(bytes, 0xFF, 0xFE) || startsWith(bytes, 0xFE, 0xFF)) {
            return new String(bytes, StandardCharsets.UTF_16);
        }
        if (bytes.length >= 4 && (bytes[0] == 0) != (bytes[1] == 0) && (bytes[2] == 0) != (bytes[3] == 0)) {
            return new String(bytes, bytes[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE);
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException notUtf8) {
            return new String(bytes, Charset.forName("windows-1252"));
        }
    }

    private static boolean startsWith(byte[] bytes, int... mark) {
        return bytes.length >= mark.length && IntStream.range(0, mark.length).allMatch(i -> bytes[i] == (byte) mark[i]);
    }
}
