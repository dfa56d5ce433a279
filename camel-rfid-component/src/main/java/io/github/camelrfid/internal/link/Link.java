package io.github.camelrfid.internal.link;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;

/** One connection to a reader, from the attempt to open it to its end. It is never opened twice. */
public interface Link {

    /** Starts to open and returns at once. The listener hears {@code opened} or {@code closed}. */
    void open(LinkListener listener);

    /** Sends one frame without waiting for the line. Any thread may call this method. A failure closes the link. */
    void write(byte[] frame);

    /** Stops or resumes reading, and tells whether this link can: only TCP makes the sender wait. */
    default boolean setReadPaused(boolean held) {
        return false;
    }

    /**
     * Completes once the link has passed on the next portion of what the system has received for it, or has found nothing.
     * A link that cannot be paused has no backlog, and completes at once.
     */
    default Future<?> nextRead() {
        return CompletableFuture.completedFuture(null);
    }

    /** The reader has answered since {@link LinkListener#onDuplicateConnection}. */
    default void rejectDuplicateConnections() {}

    /** Starts to close and returns at once. Bytes that have not reached the reader yet are discarded. */
    Future<?> close();
}
