package io.github.camelrfid.internal.session;

import io.github.camelrfid.error.RfidException;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The reasons for an {@link RfidException} that the command line must tell apart, although they have no exception class
 * of their own. A reason is attached as a suppressed exception. Attaching it as the cause could change which
 * {@code onException} clause Camel chooses.
 */
public enum FailureReason {
    /** A reply passed its checksum, but does not have the layout of its command. */
    MALFORMED_REPLY,

    /** The request could do more harm than the option {@code maxHarm} allows. */
    EXCEEDS_MAX_HARM;

    /** Attaches this reason and its description to the failure, and returns the failure. */
    public RfidException attachTo(RfidException failure, String description) {
        failure.addSuppressed(new Attachment(this, description));
        return failure;
    }

    /**
     * Returns the description that was passed to {@link #attachTo}, or empty if the failure does not have this reason.
     */
    public Optional<String> findIn(RfidException failure) {
        return Stream.of(failure.getSuppressed())
                .filter(suppressed -> suppressed instanceof Attachment attachment && attachment.reason == this)
                .findFirst()
                .map(Throwable::getMessage);
    }

    private static final class Attachment extends Exception {
        private static final long serialVersionUID = 1L;

        private final FailureReason reason;

        Attachment(FailureReason reason, String description) {
            super(description, null, false, false);
            this.reason = reason;
        }
    }
}
