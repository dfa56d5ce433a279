package io.github.camelrfid.internal.session;

import java.time.Duration;
import java.util.function.BooleanSupplier;

/**
 * The timeouts and the retry behaviour of one caller of a reader.
 *
 * @param timeout the longest wait for a reply to begin, and the longest pause within the reply
 * @param linkTimeout the longest wait for the link to open and for the link lock
 * @param retriesUntilLinkTimeout whether to keep sending test requests to a reader that does not answer. This is false
 *     for a poll, because the next poll follows anyway
 * @param waitsAfterRefusal whether to keep waiting after the TCP connection was refused, if the link has never been
 *     open
 * @param cancelled becomes true when the caller stops. It ends the wait for the link to open
 */
public record CallOptions(
        Duration timeout,
        Duration linkTimeout,
        boolean retriesUntilLinkTimeout,
        boolean waitsAfterRefusal,
        BooleanSupplier cancelled) {
    /** Returns the options of a caller that gives up at the first sign of an outage. */
    public static CallOptions withoutRetry(Duration timeout, Duration linkTimeout, BooleanSupplier cancelled) {
        return new CallOptions(timeout, linkTimeout, false, true, cancelled);
    }
}
