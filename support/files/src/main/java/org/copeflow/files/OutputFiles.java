package org.copeflow.files;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;

/** Writes files atomically, by renaming a temporary file, so that no reader or crash sees a half-written one. */
public final class OutputFiles {
    /** The suffix of the temporary files. A killed process leaves them behind. */
    public static final String PARTIAL = ".part";

    /** Writes a file's whole content to the path that it is given. */
    public interface Content {
        void writeTo(Path partial) throws IOException;
    }

    private OutputFiles() {}

    /** Replaces a file that has one writer. The temporary name is fixed, so leftovers do not pile up. */
    public static void replace(Path file, Content content) throws IOException {
        replace(file, partial(file), content);
    }

    /** The temporary name of a file that has one writer. */
    public static Path partial(Path file) {
        return file.resolveSibling("." + file.getFileName() + PARTIAL);
    }

    /** Replaces a file that several processes may write at once. Each uses a unique temporary name. */
    public static void replaceShared(Path file, Content content) throws IOException {
        replace(file, file.resolveSibling(UUID.randomUUID() + PARTIAL), content);
    }

    private static void replace(Path file, Path partial, Content content) throws IOException {
        try {
            content.writeTo(partial);
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            var unused = partial.toFile().delete();
        }
    }

    /** The error to show the user when a file cannot be written. */
    public static UncheckedIOException failure(Path file, Exception cause) {
        return new UncheckedIOException(
                "cannot write " + file + "; check the free space and permissions.", new IOException(cause));
    }
}
