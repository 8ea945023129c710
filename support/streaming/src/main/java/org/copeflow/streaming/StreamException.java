package org.copeflow.streaming;

/** Kafka failed, or a stream is not what it should be. The message is written for the user. */
public final class StreamException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public StreamException(String message) {
        super(message);
    }

    public StreamException(String message, Throwable cause) {
        super(message, cause);
    }
}
