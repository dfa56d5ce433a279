package io.github.camelrfid.internal.reader;

import java.time.Duration;

/**
 * Is told whether a reader is in push mode, in which it sends reads without being polled. A listener can also ask for a
 * silent reader to be checked more often. Its methods must not block.
 */
public interface PushModeListener {
    /** Receives the result of each query of the reader's mode: after a connect, and at each heartbeat of any endpoint. */
    void onPushMode(PushModeStatus status);

    /** Returns whether to query the mode right after a connect, even if the query briefly interrupts the pushed reads. */
    default boolean isQueriedAtConnect() {
        return false;
    }

    /**
     * Returns how long the reader may be silent before a test request is sent to it. Zero means that the option
     * {@code heartbeat} decides.
     */
    default Duration probeInterval() {
        return Duration.ZERO;
    }
}
