package org.copeflow.errors;

/**
 * The user's input or configuration is at fault. The message is shown as it is, with exit status 2, so it names the
 * file, the place and the remedy.
 */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }

    /** The same problem, said to be at a place such as a file and line. */
    public InputException at(String place) {
        return new InputException(place + ": " + getMessage(), this);
    }
}
