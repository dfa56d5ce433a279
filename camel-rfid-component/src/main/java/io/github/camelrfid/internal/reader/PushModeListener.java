package io.github.camelrfid.internal.reader;

import java.time.Duration;

/**
 * Is told whether a reader is in push mode, in which it sends reads without being polled. A listener can also ask for a
 * silent reader to be checked more often. Its methods must not block.
 */
public interface PushModeListener {
    /**
     * Is called with the answer whenever the reader has been asked whether it is in push mode. The reader is asked
     * after a connect, and at each heartbeat of any of its endpoints.
     */
    void onPushMode(PushModeStatus status);

    /**
     * Returns whether the reader should be asked for its mode immediately after each connect, even though the request
     * can briefly stop it from pushing reads.
     */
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
