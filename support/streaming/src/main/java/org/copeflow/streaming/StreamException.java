package org.copeflow.streaming;

/** A Kafka failure or a malformed message stream. The message is written for the user. */
public class StreamException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public StreamException(String message) {
        super(message);
    }

    public StreamException(String message, Throwable cause) {
        super(message, cause);
    }
}
