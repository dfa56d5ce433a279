package io.github.camelrfid.error;

/** An operation failed. The subclass tells what may have happened, and so whether a retry is safe. */
public abstract sealed class RfidException extends RuntimeException
        permits InvalidRequestException,
                ReaderUnavailableException,
                TagNotFoundException,
                RefusedException,
                VerificationFailedException,
                OutcomeUnknownException {
    private static final long serialVersionUID = 1L;

    private final String error;

    RfidException(String error, String message) {
        super(message);
        this.error = error;
    }

    /** The kind in one word, as the command line prints it: {@code tagNotFound}, for example. */
    public final String error() {
        return error;
    }

    @Override
    public final String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
