package io.github.camelrfid.error;

/** The reader or the tag said no. */
public final class RefusedException extends RfidException {
    private static final long serialVersionUID = 1L;

    private final String code;
    private final String meaning;

    /** With what was refused by whom, and the reader's code in hex with its meaning. */
    public RefusedException(String message, String code, String meaning) {
        super("refused", message);
        this.code = code;
        this.meaning = meaning;
    }

    /** The reader's error code in hex, or empty where it gave none. */
    public String code() {
        return code;
    }

    /** What the code means, as far as that is known. */
    public String meaning() {
        return meaning;
    }
}
