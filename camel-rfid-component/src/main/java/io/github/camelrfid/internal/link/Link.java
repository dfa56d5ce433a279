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
     * Returns a future that completes after the link's next read from the operating system's input buffer. By then, any
     * bytes from that read have been passed to the listener. The default implementation is for links without such a
     * buffer, and returns a completed future.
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
