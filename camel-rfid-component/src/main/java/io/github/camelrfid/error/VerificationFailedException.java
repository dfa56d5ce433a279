package io.github.camelrfid.error;

/** The reader acknowledged a change, but what was read back differs. */
public final class VerificationFailedException extends RfidException {
    private static final long serialVersionUID = 1L;

    /** With a message that says what differs. */
    public VerificationFailedException(String message) {
        super("verificationFailed", message);
    }
}
