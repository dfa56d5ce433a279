package io.github.camelrfid.internal.session;

import java.time.Duration;
import java.util.function.BooleanSupplier;

/**
 * The timeouts and the retry behaviour with which a poll or an operation calls a reader.
 *
 * @param timeout the longest wait for a reply to begin, and the longest pause within the reply
 * @param linkTimeout the longest wait for the link to open and for the link lock
 * @param retriesUntilLinkTimeout whether to keep probing a reader that does not answer. This is false for a poll,
 *     because the next poll tries again anyway
 * @param waitsAfterRefusal whether to keep waiting if the reader refuses the TCP connection. If false, the call fails
 *     at once, unless the link has been open before
 * @param cancelled returns true once the caller is stopping, which ends the wait for the link to open
 */
public record ReaderCallOptions(
        Duration timeout,
        Duration linkTimeout,
        boolean retriesUntilLinkTimeout,
        boolean waitsAfterRefusal,
        BooleanSupplier cancelled) {
    /**
     * Returns options for a call that fails as soon as the reader does not answer. Such a call does not keep retrying
     * until {@code linkTimeout}.
     */
    public static ReaderCallOptions withoutRetry(Duration timeout, Duration linkTimeout, BooleanSupplier cancelled) {
        return new ReaderCallOptions(timeout, linkTimeout, false, true, cancelled);
    }
}
