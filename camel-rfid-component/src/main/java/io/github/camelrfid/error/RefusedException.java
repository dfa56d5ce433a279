package io.github.camelrfid.error;

/**
 * Thrown when the reader or the tag refused a command, or when a command was not sent because it could not succeed
 * safely.
 */
public final class RefusedException extends RfidException {
    private static final long serialVersionUID = 1L;

    private final String code;
    private final String meaning;

    /** Creates the exception from a message, the reader's error code in hex, and the meaning of that code. */
    public RefusedException(String message, String code, String meaning) {
        super("refused", message);
        this.code = code;
        this.meaning = meaning;
    }

    /** Returns the reader's error code in hex, or an empty string if the reader reported no code. */
    public String code() {
        return code;
    }

    /** Returns the meaning of the error code, as far as it is known. */
    public String meaning() {
        return meaning;
    }
}
