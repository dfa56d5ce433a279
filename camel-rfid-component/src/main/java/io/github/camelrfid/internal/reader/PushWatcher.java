package io.github.camelrfid.internal.reader;

import java.time.Duration;

/** Wants to know whether a reader pushes. Its methods must not block. */
public interface PushWatcher {
    /** The reader was asked for its mode: after a connect, or by the heartbeat or probe of any endpoint on the reader. */
    void learned(PushMode mode);

    /** Whether to ask right at the connect, even if that interrupts the pushes for a moment. */
    default boolean eager() {
        return false;
    }

    /** How long the reader may be quiet now before it is probed, or zero to leave that to the heartbeat. */
    default Duration patience() {
        return Duration.ZERO;
    }
}
