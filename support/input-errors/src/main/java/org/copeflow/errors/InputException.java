package org.copeflow.errors;

/**
 * An error in the user's input or configuration. The message is printed unchanged, with exit status 2, so it should
 * name the file, the place and the remedy.
 */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** An error that may clear up as files arrive or grow. A run that watches its input waits and retries. */
    public static InputException retryable(String message) {
        return new InputException(message, new Retryable());
    }

    public static InputException retryable(String message, Throwable cause) {
        return new InputException(message, new Retryable().initCause(cause));
    }

    public boolean isRetryable() {
        return getCause() instanceof Retryable || (getCause() instanceof InputException inner && inner.isRetryable());
    }

    private static final class Retryable extends Exception {
        private static final long serialVersionUID = 1L;
    }

    /** Returns this error with a location, such as a file and line, in front of its message. */
    public InputException at(String place) {
        return new InputException(place + ": " + getMessage(), this);
    }
}
