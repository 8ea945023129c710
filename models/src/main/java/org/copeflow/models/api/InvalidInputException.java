package org.copeflow.models.api;

/** A parameter or a forcing value that a model cannot take. The message is written for the user. */
public final class InvalidInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    public InvalidInputException(String message) {
        super(message);
    }
}
