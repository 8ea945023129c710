package org.copeflow.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A directory of Copeflow's own that is emptied of what a killed run left, and removed afterwards. */
record ScratchDirectory(Path path) implements AutoCloseable {
    ScratchDirectory {
        delete(path);
    }

    @Override
    public void close() {
        delete(path);
    }

    private static void delete(Path path) {
        if (!Files.exists(path)) {
            return;
        }
        try (Stream<Path> tree = Files.walk(path)) {
            for (Path each : tree.sorted(Comparator.reverseOrder()).toList()) {
                Files.deleteIfExists(each);
            }
        } catch (IOException e) {
            throw new UncheckedIOException("cannot remove " + path + "; delete it by hand.", e);
        }
    }
}
