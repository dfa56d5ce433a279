package io.github.camelrfid.error;

/** A change was sent and no valid answer came. Look before sending it again. */
public final class OutcomeUnknownException extends RfidException {
    private static final long serialVersionUID = 1L;

    /** With a message that names the reader and the change. */
    public OutcomeUnknownException(String message) {
        super("outcomeUnknown", message);
    }
}
