package io.github.camelrfid.error;

/**
 * Thrown when a command that changes a tag or reader was sent but no valid reply arrived, so the command may or may not
 * have taken effect. Read the tag or setting back before retrying.
 */
public final class OutcomeUnknownException extends RfidException {
    private static final long serialVersionUID = 1L;

    /** Creates the exception. The message should name the reader, and the command whose outcome is unknown. */
    public OutcomeUnknownException(String message) {
        super("outcomeUnknown", message);
    }
}
