package io.github.camelrfid.internal.link;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;

/** A single connection to a reader. A link is opened only once, and each reconnect creates a new link. */
public interface Link {

    /** Starts opening the link and returns immediately. The listener is told whether the link opened. */
    void open(LinkListener listener);

    /** Sends one frame without blocking. A write failure closes the link. */
    void write(byte[] frame);

    /**
     * Pauses or resumes reading, for back pressure. Returns false if the transport cannot do that: only TCP has flow
     * control that makes the sender wait.
     */
    default boolean setReadPaused(boolean paused) {
        return false;
    }

    /**
     * Returns a future that completes when the link has next checked the operating system's input buffer, and has
     * passed any bytes that it found to the listener. By default, a link has no such buffer, and the future is already
     * complete.
     */
    default Future<?> nextRead() {
        return CompletableFuture.completedFuture(null);
    }

    /**
     * Closes the additional connections from the reader's IP address that were reported to
     * {@link LinkListener#onDuplicateConnection}. Call this when the reader has shown that it still answers on this
     * link.
     */
    default void rejectDuplicateConnections() {}

    /** Starts closing the link and returns immediately. Bytes that have not reached the reader yet are discarded. */
    Future<?> close();
}
