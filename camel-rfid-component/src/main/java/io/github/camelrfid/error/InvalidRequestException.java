package io.github.camelrfid.error;

/** The request is wrong or not allowed. Nothing was changed. */
public final class InvalidRequestException extends RfidException {
    private static final long serialVersionUID = 1L;

    /** With a message that names the argument and what is allowed. */
    public InvalidRequestException(String message) {
        super("invalidRequest", message);
    }
}
