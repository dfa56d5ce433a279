package io.github.camelrfid.error;

/**
 * Thrown when a change was sent but no valid reply arrived, so the change may or may not have been applied. Read the
 * tag or setting back before retrying.
 */
public final class OutcomeUnknownException extends RfidException {
    private static final long serialVersionUID = 1L;

    /** Creates the exception. The message should name the reader and the change. */
    public OutcomeUnknownException(String message) {
        super("outcomeUnknown", message);
    }
}
