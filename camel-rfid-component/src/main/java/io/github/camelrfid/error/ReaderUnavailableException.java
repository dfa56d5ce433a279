package io.github.camelrfid.error;

/** Thrown when the reader is not connected, or did not answer a command that changes nothing. Retrying is safe. */
public final class ReaderUnavailableException extends RfidException {
    private static final long serialVersionUID = 1L;

    /** Creates the exception. The message should name the reader and the cause. */
    public ReaderUnavailableException(String message) {
        super("readerUnavailable", message);
    }
}
