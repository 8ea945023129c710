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

    /** A fault that may pass as files arrive, which a watching run waits out. */
    public static InputException thatMayPass(String message) {
        return new InputException(message, new NotYet());
    }

    public static InputException thatMayPass(String message, Throwable cause) {
        return new InputException(message, new NotYet().initCause(cause));
    }

    public boolean mayPass() {
        return getCause() instanceof NotYet || (getCause() instanceof InputException inner && inner.mayPass());
    }

    private static final class NotYet extends Exception {
        private static final long serialVersionUID = 1L;
    }

    /** The same problem, said to be at a place such as a file and line. */
    public InputException at(String place) {
        return new InputException(place + ": " + getMessage(), this);
    }
}
