package io.github.camelrfid.internal.link;

import java.util.concurrent.Future;

/** One connection to a reader, from the attempt to open it to its end. It is never opened twice. */
public interface Link {

    /** Starts to open and returns at once. The listener hears {@code opened} or {@code closed}. */
    void open(LinkListener listener);

    /** Sends one frame without waiting for the line. A failure closes the link. */
    void write(byte[] frame);

    /** Stops or resumes reading, and tells whether this link can: only TCP makes the sender wait. */
    default boolean hold(boolean held) {
        return false;
    }

    /** The reader has answered since {@link LinkListener#challenged}. */
    default void confirm() {}

    /** Starts to close and returns at once. */
    Future<?> close();
}
