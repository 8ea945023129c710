package org.copeflow.pipeline;

import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import org.copeflow.pipeline.config.Configuration;
import org.copeflow.processor.checkpoint.Checkpoints;
import org.copeflow.sink.OutputDirectory;
import org.copeflow.sink.files.StoredOutput;
import org.jspecify.annotations.Nullable;

/** A run's output directory, as the sink and the checkpoints share it. */
public record RunDirectory(Path path, Configuration configuration, Consumer<String> notices) {
    /** Takes the directory for a new run, or for resuming or extending the one that is in it. */
    public OutputDirectory claim(boolean overwrite) {
        return OutputDirectory.claim(
                path,
                configuration.members(),
                configuration.fingerprint(),
                () -> overwrite || checkpoints(null).requireResumable());
    }

    /** Its checkpoints, to be written at this interval or, if that is null, at the default one. */
    public Checkpoints checkpoints(@Nullable Duration interval) {
        return new Checkpoints(
                path,
                configuration.identity(),
                (member, records, rows) -> StoredOutput.canResume(path, member, records, rows),
                interval,
                notices);
    }
}
