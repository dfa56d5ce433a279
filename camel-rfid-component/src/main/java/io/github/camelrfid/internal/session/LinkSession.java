package io.github.camelrfid.internal.session;

import io.github.camelrfid.internal.codec.ProtocolCodec;
import io.github.camelrfid.internal.concurrent.Deadline;
import io.github.camelrfid.internal.concurrent.LogThrottle;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.link.LinkSpec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one physical link connected, and stops reading from it while a consumer's buffer is full. It owns the link's
 * {@link ConnectionStateMachine}, and opens and closes the link as that state machine decides.
 *
 * <p>The monitor of this object guards all state in this package. No code blocks or writes to the link while it holds
 * the monitor.
 */
final class LinkSession implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LinkSession.class);

    /**
     * If {@link #drain} finds at least this many bytes in the socket, the socket's buffer may have been full. The
     * reader may then have more data to send, so {@code drain} waits briefly and reads again.
     */
    private static final long LARGE_BACKLOG_BYTES = 16 * 1024;

    /** How long {@link #drain} waits for more data from the reader after it has emptied a full socket buffer. */
    private static final Duration REFILL_TIME = Duration.ofMillis(100);

    private static final Duration DRAIN_TIMEOUT = Duration.ofSeconds(2);

    final LinkSpec spec;
    final ProtocolCodec codec;
    final Map<String, Object> options;
    final SharedThreads threads;
    final MonotonicClock clock;
    final ConnectionStateMachine states;
    final RequestDispatcher dispatcher;
    final LinkLock lock;
    final LogThrottle noiseWarnings = new LogThrottle();
    final List<ReaderSession> readers = new ArrayList<>();

    private final Runnable tick = this::onTick;
    private final AtomicInteger messageIds = new AtomicInteger();
    private @Nullable LinkConnection connection;

    /**
     * The future that completes when the most recent connection has closed. It is null until the link is first opened.
     */
    private @Nullable Future<?> closing;

    private boolean stopped;
    private boolean lastAttemptRefused;
    private boolean lastPeerHadWrongProtocol;
    private boolean lastEndExpected;
    private int runningDrains;

    /** Whether the thread that holds the link lock is waiting for an unsolicited frame from the reader. */
    private boolean awaitingPushedFrame;

    LinkSession(LinkSpec spec, ProtocolCodec codec, Map<String, Object> options, SharedThreads threads) {
        this.spec = spec;
        this.codec = codec;
        this.options = options;
        this.threads = threads;
        this.clock = threads.clock();
        this.states = new ConnectionStateMachine(spec.key(), clock);
        this.dispatcher = new RequestDispatcher(this);
        this.lock = new LinkLock(clock);
    }

    /** Starts to open the link, and keeps it connected from now on. Further calls have no effect. */
    synchronized void connect() {
        if (closing == null && !stopped) {
            closing = CompletableFuture.completedFuture(null);
            open();
            threads.addTickTask(tick);
        }
    }

    private void open() {
        LinkConnection opening = new LinkConnection(this, spec.newLink(threads));
        states.onConnecting();
        connection = opening;
        opening.link.open(opening);
    }

    private synchronized void onTick() {
        long now = clock.nanoTime();
        for (ReaderSession reader : readers) {
            reader.outages.onTick(now);
        }
        if (connection != null) {
            connection.onTick(now);
        }
        if (awaitingPushedFrame) {
            notifyAll();
        }
        updateBackPressure();
        if (states.state() == ConnectionState.CLOSING
                && (closing == null || closing.isDone() || states.isCloseOverdue())) {
            states.onClosed();
        }
        // If the connection ended because the last endpoint stopped, reconnect only when a new endpoint uses the link.
        if (!stopped
                && states.isReconnectDue()
                && (!lastEndExpected || readers.stream().anyMatch(reader -> reader.users > 0))) {
            open();
        }
    }

    boolean isCurrent(LinkConnection candidate) {
        return connection == candidate;
    }

    /** Returns the connection if it is open, and null otherwise. */
    @Nullable
    LinkConnection openConnection() {
        return states.state().isOpen() ? connection : null;
    }

    boolean isStopped() {
        return stopped;
    }

    /** Returns whether the link has never been open, and the last attempt to connect was refused. */
    boolean isAlwaysRefused() {
        return lastAttemptRefused && !states.hasEverOpened();
    }

    /** Returns whether the peer of the last connection spoke another protocol, so that waiting for it is pointless. */
    boolean hasWrongProtocol() {
        return lastPeerHadWrongProtocol;
    }

    /**
     * Records whether a caller is waiting for an unsolicited frame from the reader. While the caller waits, back
     * pressure does not pause the link, and each received frame wakes the caller.
     */
    void setAwaitingPushedFrame(boolean awaiting) {
        awaitingPushedFrame = awaiting;
        updateBackPressure();
    }

    int nextMessageId() {
        return messageIds.incrementAndGet();
    }

    /**
     * Returns how long to wait for the next byte of a frame. If the endpoints on this link have different timeouts, the
     * longest applies.
     */
    long frameTimeoutNanos() {
        return readers.stream()
                .mapToLong(reader -> reader.frameTimeoutNanos)
                .max()
                .orElse(0);
    }

    void onOpened() {
        lastPeerHadWrongProtocol = false;
        states.onOpened();
        notifyAll();
    }

    void onFramesDecoded() {
        for (ReaderSession reader : readers) {
            reader.decodeQueuedFrames();
        }
        if (awaitingPushedFrame) {
            notifyAll();
        }
        updateBackPressure();
    }

    /**
     * Pauses or resumes reading from the link. Normally, the link is paused if a consumer's buffer is full, or if all
     * consumers are suspended. If the driver queues pushed reads in a {@link ReaderSession.Backlog}, the link is
     * instead paused only when that queue is full.
     */
    void updateBackPressure() {
        ReaderSession.Backlog backlog = readers.size() == 1 ? readers.get(0).backlog : null;
        if (backlog != null) {
            backlog.release();
        }
        LinkConnection open = openConnection();
        if (open != null) {
            boolean full = false;
            boolean subscribed = false;
            boolean active = false;
            for (ReaderSession reader : readers) {
                for (ReaderSession.Subscriber subscriber : reader.subscribers) {
                    subscribed = true;
                    full |= subscriber.isFull();
                    active |= !subscriber.isSuspended();
                }
            }
            // With the transport listen, a reader may have opened a second connection. That connection is not used
            // until the current one has been read to its end. So do not pause then, or waiting connections would pile
            // up.
            boolean mustRead = dispatcher.hasRequestInFlight()
                    || dispatcher.isSecondConnectionWaiting()
                    || runningDrains > 0
                    || awaitingPushedFrame;
            boolean noRoom = backlog != null ? backlog.isFull() : full || (subscribed && !active);
            open.setPaused(noRoom && !mustRead);
        }
    }

    /**
     * Marks a reader offline after it did not answer a test request. The link is reopened only if all its readers are
     * offline.
     */
    void onProbeTimedOut(ReaderSession reader, String reason) {
        states.onReaderReset(reader.state);
        reader.onProbeTimedOut(explain(reason));
        if (openConnection() != null
                && readers.stream().allMatch(other -> other.status().state() == LinkStatus.State.DOWN)) {
            onLost(reason, false);
        }
    }

    void onLost(String reason, boolean refused) {
        String cause = explain(reason);
        LOG.debug("The connection on {} failed or ended: {}", spec.key(), cause);
        lastAttemptRefused = refused;
        lastPeerHadWrongProtocol = connection != null && connection.wrongProtocol;
        if (connection != null && connection.wasRejected()) {
            states.onRejected();
        }
        lastEndExpected = connection != null && connection.endExpected;
        closeConnection();
        if (lastEndExpected) {
            return;
        }
        readers.forEach(reader -> reader.onOffline(cause));
        if (spec.isInbound()) {
            // With the transport listen, the reader opens the connection, and may already have opened a new one. So
            // accept its next connection at once, without a backoff delay.
            states.onClosed();
            open();
        }
    }

    /**
     * Returns the cause to report for a failure, which is normally {@code reason}. If a serial gateway has sent telnet
     * commands or a text banner instead of frames, this method returns a description of that data instead. The
     * description helps more than the timeout or disconnect that the data leads to.
     */
    private String explain(String reason) {
        return connection == null ? reason : connection.explainGreeting().orElse(reason);
    }

    private void closeConnection() {
        LinkConnection ending = connection;
        if (ending != null) {
            ending.finishDecoding();
            connection = null;
            states.onClosing(ending.receivedFrame);
            closing = ending.link.close();
        }
        dispatcher.onConnectionEnded();
        notifyAll();
    }

    /**
     * Reads what the reader has sent so far, even if the link is paused. A consumer calls this before it stops, because the
     * bytes in a socket are lost when the socket closes.
     */
    void drain() {
        // A forced stop of the route interrupts this thread. Clear the interrupt flag until this method returns.
        // Otherwise the waits below would end at once, and the reads in the socket would be lost without a report.
        boolean interrupted = Thread.interrupted();
        Deadline deadline = clock.deadlineAfter(DRAIN_TIMEOUT);
        synchronized (this) {
            runningDrains++;
            updateBackPressure();
        }
        try {
            while (readBacklog(deadline) >= LARGE_BACKLOG_BYTES) {
                if (deadline.isExpired()) {
                    LOG.warn(
                            "The reader on {} is still sending at the stop of its route. Further reads are lost",
                            spec.key());
                    break;
                }
                synchronized (this) {
                    clock.deadlineAfter(REFILL_TIME).await(this, this::isStopped);
                }
            }
        } finally {
            synchronized (this) {
                runningDrains--;
                if (connection != null) {
                    connection.flushDecoder();
                }
            }
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Reads until the link has no more bytes or the deadline has expired, and returns the number of bytes. */
    private long readBacklog(Deadline deadline) {
        long total = 0;
        long count;
        do {
            LinkConnection reading;
            Future<?> read;
            synchronized (this) {
                reading = openConnection();
                if (reading == null) {
                    return total;
                }
                count = -reading.bytesReceived;
                read = reading.link.nextRead();
            }
            SharedThreads.await(read);
            synchronized (this) {
                count += reading.bytesReceived;
            }
            total += count;
        } while (count > 0 && !deadline.isExpired());
        return total;
    }

    @Override
    public void close() {
        Future<?> last;
        synchronized (this) {
            stopped = true;
            threads.removeTickTask(tick);
            closeConnection();
            last = closing;
        }
        if (last != null) {
            SharedThreads.await(last);
        }
    }
}
