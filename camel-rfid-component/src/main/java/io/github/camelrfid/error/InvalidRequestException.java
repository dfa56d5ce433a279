package io.github.camelrfid.error;

/** Thrown when a request is invalid or not allowed. Nothing was changed. */
public final class InvalidRequestException extends RfidException {
    private static final long serialVersionUID = 1L;

    /** Creates the exception. The message should name the argument and its allowed values. */
    public InvalidRequestException(String message) {
        super("invalidRequest", message);
    }
}
