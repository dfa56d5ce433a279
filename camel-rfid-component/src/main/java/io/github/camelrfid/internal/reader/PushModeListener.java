package io.github.camelrfid.internal.reader;

import java.time.Duration;

/**
 * Is told whether a reader is in push mode, in which it sends reads without being polled. A listener can also ask for a
 * silent reader to be checked more often. Its methods must not block.
 */
public interface PushModeListener {
    /**
     * Receives the reader's answer to the question whether it is in push mode. The component asks after a connect, and
     * whenever any endpoint of that reader sends a heartbeat request.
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
