package io.github.camelrfid.error;

/** There is no link, or no answer came to a command that changes nothing. A retry is safe. */
public final class ReaderUnavailableException extends RfidException {
    private static final long serialVersionUID = 1L;

    /** With a message that names the reader and the cause. */
    public ReaderUnavailableException(String message) {
        super("readerUnavailable", message);
    }
}
