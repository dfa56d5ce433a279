package io.github.camelrfid.error;

/** Thrown when the reader acknowledged a change, but reading the value back did not confirm the change. */
public final class VerificationFailedException extends RfidException {
    private static final long serialVersionUID = 1L;

    /** Creates the exception. The message should say what differs. */
    public VerificationFailedException(String message) {
        super("verificationFailed", message);
    }
}
