package org.copeflow.pipeline;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.copeflow.streaming.broker.EmbeddedBroker;

/** An embedded broker that lasts for one command. Its data is in DIR/.broker, which is removed before and afterwards. */
final class ScratchBroker implements AutoCloseable {
    private final Path data;
    private final EmbeddedBroker broker;

    ScratchBroker(Path outputDirectory) {
        data = outputDirectory.resolve(".broker");
        removeData();
        try {
            broker = EmbeddedBroker.start(data, 0);
        } catch (RuntimeException e) {
            removeData();
            throw e;
        }
    }

    String bootstrapServers() {
        return broker.bootstrapServers();
    }

    @Override
    public void close() {
        try {
            broker.close();
        } finally {
            removeData();
        }
    }

    private void removeData() {
        try {
            if (Files.exists(data)) {
                MoreFiles.deleteRecursively(data, RecursiveDeleteOption.ALLOW_INSECURE);
            }
        } catch (IOException e) {
            throw new UncheckedIOException("cannot remove " + data + "; delete it by hand.", e);
        }
    }
}
