package org.copeflow.producer.settings;

import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.copeflow.errors.InputException;
import org.copeflow.streaming.StreamException;

/**
 * The settings of watch mode, in which a run follows files that an ocean model is still writing.
 *
 * @param settle how long a file must stay unchanged before its last record is trusted
 * @param waiting receives a description of what the run is waiting for, at each poll
 */
public record Watch(Duration settle, Consumer<String> waiting) {
    private static final long POLL_MS = 250;

    /** Retries an attempt for as long as it fails with an error that more or finished files may resolve. */
    public <T> T until(Supplier<T> attempt) {
        while (true) {
            try {
                return attempt.get();
            } catch (InputException e) {
                if (!e.isRetryable()) {
                    throw e;
                }
                waiting.accept(String.valueOf(e.getMessage()));
            }
            try {
                Thread.sleep(POLL_MS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new StreamException("interrupted while waiting for files.", e);
            }
        }
    }
}
