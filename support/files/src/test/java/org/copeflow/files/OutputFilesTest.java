package org.copeflow.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFilesTest {
    @TempDir
    Path directory;

    @Test
    void theOldContentStaysUntilTheNewIsWhole() throws IOException {
        Path file = Files.writeString(directory.resolve("report.html"), "old");
        OutputFiles.replace(file, partial -> {
            Files.writeString(partial, "new");
            assertThat(file).hasContent("old");
        });
        assertThat(file).hasContent("new");
    }

    @Test
    void aFailedWriteLeavesTheOldFileAndNothingElse() throws IOException {
        Path file = Files.writeString(directory.resolve("state"), "old");
        assertThatIOException()
                .isThrownBy(() -> OutputFiles.replaceShared(file, partial -> {
                    Files.writeString(partial, "half");
                    throw new IOException("the disk is full");
                }));
        assertThat(file).hasContent("old");
        assertThat(directory.toFile().list()).containsExactly("state");
    }
}
