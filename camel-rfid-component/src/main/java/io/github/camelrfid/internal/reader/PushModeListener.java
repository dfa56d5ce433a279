package io.github.camelrfid.internal.reader;

import java.time.Duration;

/**
 * Receives the results of querying whether a reader is in push mode, and can ask for more frequent probes. Its methods
 * must not block.
 */
public interface PushModeListener {
    /** Receives the result of each query of the reader's mode: after a connect, and at each heartbeat of any endpoint. */
    void onPushMode(PushModeStatus status);

    /** Returns whether to query the mode right after a connect, even if the query briefly interrupts the pushed reads. */
    default boolean isQueriedAtConnect() {
        return false;
    }

    /** Returns after how much silence the reader should be probed, or zero to leave that to the option {@code heartbeat}. */
    default Duration probeInterval() {
        return Duration.ZERO;
    }
}
