package io.github.camelrfid.internal.session;

import io.github.camelrfid.internal.concurrent.Backoff;
import io.github.camelrfid.internal.concurrent.Deadline;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds the {@link ConnectionState} of one link and the {@link ReaderSession#generation} of each of its readers, and
 * decides when to reconnect. It does no I/O. Its owner is the {@link LinkSession}, whose monitor guards it.
 */
final class ConnectionStateMachine {
    /**
     * Records whether one reader has been initialized, and counts how often it may have restarted. Any thread may read
     * these values, and only the state machine changes them.
     */
    static final class ReaderState {
        private final AtomicLong generation = new AtomicLong();
        private volatile boolean initialized;

        long generation() {
            return generation.get();
        }

        boolean isInitialized() {
            return initialized;
        }
    }

    private static final Logger LOG = LoggerFactory.getLogger(ConnectionStateMachine.class);

    /**
     * The reconnect delay is reset only after a connection has lasted this long. Otherwise a peer that accepts each
     * connection and drops it at once would be reconnected without any delay.
     */
    private static final Duration STABLE_TIME = Duration.ofSeconds(2);

    /**
     * A serial port or USB device cannot be opened until it has been closed. If closing hangs, the reconnect starts
     * after this time anyway.
     */
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(1);

    /**
     * The lowest failure count after a peer has rejected the connection. The reconnect delay grows with the failure
     * count. This value makes even the first retry after a rejection wait 400 to 800 ms.
     */
    private static final int FAILURES_BEFORE_REJECTION = 4;

    private final String link;
    private final MonotonicClock clock;
    private final List<ReaderState> readers = new ArrayList<>();
    private ConnectionState state = ConnectionState.DOWN;
    private @Nullable Long openedAt;
    private Deadline closeDeadline;
    private Deadline reconnectAt;
    private int failures;

    ConnectionStateMachine(String link, MonotonicClock clock) {
        this.link = link;
        this.clock = clock;
        this.reconnectAt = clock.deadlineAfter(Duration.ZERO);
        this.closeDeadline = reconnectAt;
    }

    ConnectionState state() {
        return state;
    }

    boolean hasEverOpened() {
        return openedAt != null;
    }

    boolean hasBeenOpenFor(Duration duration) {
        return state.isOpen() && openedAt != null && clock.nanoTime() - openedAt >= duration.toNanos();
    }

    boolean isReconnectDue() {
        return state == ConnectionState.DOWN && reconnectAt.isExpired();
    }

    boolean isCloseOverdue() {
        return closeDeadline.isExpired();
    }

    ReaderState addReader() {
        ReaderState reader = new ReaderState();
        readers.add(reader);
        updateReadiness();
        return reader;
    }

    void removeReader(ReaderState reader) {
        readers.remove(reader);
        updateReadiness();
    }

    void onConnecting() {
        changeTo(ConnectionState.CONNECTING);
    }

    void onOpened() {
        changeTo(ConnectionState.INITIALIZING);
        openedAt = clock.nanoTime();
    }

    /**
     * Marks the reader as initialized. The call is ignored if the reader has restarted or reconnected during its
     * initialization, because it must then be initialized again.
     *
     * @param generation the reader's {@link ReaderSession#generation} when the initialization began
     */
    void onReaderInitialized(ReaderState reader, long generation) {
        if (state.isOpen() && reader.generation() == generation) {
            reader.initialized = true;
            updateReadiness();
        }
    }

    /**
     * Increases the reader's {@link ReaderSession#generation} and marks the reader as not initialized, because the
     * reader may have restarted or been replaced.
     */
    void onReaderReset(ReaderState reader) {
        reader.generation.incrementAndGet();
        reader.initialized = false;
        updateReadiness();
    }

    /**
     * Records that the connection has failed or is being closed, and plans the next attempt.
     *
     * @param receivedFrame whether a reader sent a valid frame on this connection
     */
    void onClosing(boolean receivedFrame) {
        failures = receivedFrame && hasBeenOpenFor(STABLE_TIME) ? 1 : failures + 1;
        reconnectAt = clock.deadlineAfter(Backoff.delayAfter(failures));
        closeDeadline = clock.deadlineAfter(CLOSE_TIMEOUT);
        changeTo(ConnectionState.CLOSING);
        readers.forEach(this::onReaderReset);
    }

    /**
     * Lengthens the next reconnect delay after the peer has rejected the connection. The reader may be serving another
     * client, and each attempt to connect disturbs that client.
     */
    void onRejected() {
        failures = Math.max(failures, FAILURES_BEFORE_REJECTION);
    }

    void onClosed() {
        changeTo(ConnectionState.DOWN);
    }

    private void updateReadiness() {
        ConnectionState next = readers.stream().allMatch(ReaderState::isInitialized)
                ? ConnectionState.READY
                : ConnectionState.INITIALIZING;
        if (state.isOpen() && next != state) {
            changeTo(next);
        }
    }

    private void changeTo(ConnectionState next) {
        if (!state.canChangeTo(next)) {
            throw new IllegalStateException(
                    "The connection on " + link + " cannot change from " + state + " to " + next);
        }
        LOG.debug("The connection on {} changes from {} to {}", link, state, next);
        state = next;
    }
}
