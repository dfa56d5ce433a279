package io.github.camelrfid.internal.session;

import io.github.camelrfid.internal.link.LinkSpec;
import io.github.camelrfid.internal.link.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one physical link open, and holds it back while its reads are not wanted.
 *
 * <p>Its monitor guards all state of this package. Nothing blocks under it, and no byte is written under it.
 */
final class Session implements AutoCloseable {

    /** A serial port or USB device cannot be opened until its old link has let go. One that hangs gets so long. */
    private static final long LONGEST_CLOSE_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** A connection must last this long before the next reconnect starts without a pause again. */
    private static final long STABLE_NANOS = TimeUnit.SECONDS.toNanos(2);

    /** A socket that held fewer bytes than this had room, so the reader has kept nothing back. */
    private static final long LARGE_BACKLOG_BYTES = 16 * 1024;

    /** The time that a reader gets to send what it has kept back. */
    private static final Duration REFILL_TIME = Duration.ofMillis(100);

    private static final long LONGEST_DRAIN_NANOS = TimeUnit.SECONDS.toNanos(2);
    private static final Logger LOG = LoggerFactory.getLogger(Session.class);

    final LinkSpec spec;
    final Wire wire;
    final Map<String, Object> options;
    final Calls calls;
    final Turn turn = new Turn();
    final List<Station> stations = new ArrayList<>();

    private final Threads threads;
    private final Runnable tick = this::tick;

    private @Nullable Connection connection;
    private Future<?> closing = CompletableFuture.completedFuture(null);
    private boolean wanted;
    private boolean closed;
    private boolean heardOnConnection;
    private boolean alwaysRefused;
    private boolean everOpened;
    private int drains;
    private int failures;
    private long reconnectAt;

    Session(LinkSpec spec, Wire wire, Map<String, Object> options, Threads threads) {
        this.spec = spec;
        this.wire = wire;
        this.options = options;
        this.threads = threads;
        this.calls = new Calls(this, wire, new Trace(spec.key(), wire));
    }

    /** Opens the link, and from now on keeps it open. */
    synchronized void connect() {
        if (!wanted && !closed) {
            wanted = true;
            open();
            threads.startTicking(tick);
        }
    }

    private void open() {
        Connection opening = new Connection(this, spec.newLink(threads), wire.newFramer());
        connection = opening;
        heardOnConnection = false;
        opening.link.open(opening);
    }

    private synchronized void tick() {
        long now = System.nanoTime();
        for (Station station : stations) {
            station.outages.onTick(now);
        }
        if (connection != null) {
            connection.tick(now);
            updateHold();
        } else if (!closed && now - reconnectAt >= (closing.isDone() ? 0 : LONGEST_CLOSE_NANOS)) {
            open();
        }
    }

    /** The connection, if it is open. */
    @Nullable
    Connection opened() {
        return connection != null && connection.open ? connection : null;
    }

    boolean isClosed() {
        return closed;
    }

    /** A good frame has come from one of its stations. */
    void heard() {
        heardOnConnection = true;
    }

    /** The longest gap inside a frame that any endpoint on this link allows. */
    long frameTimeoutNanos() {
        return stations.stream()
                .mapToLong(station -> station.frameTimeoutNanos)
                .max()
                .orElse(0);
    }

    /** Whether the link has never been open, and the last attempt was refused. */
    boolean isAlwaysRefused() {
        return alwaysRefused && opened() == null;
    }

    void refused(String reason) {
        lost(reason);
        alwaysRefused = !everOpened;
    }

    /**
     * Reads what the reader has sent so far, even if the link is paused. A consumer calls this before it stops, because the
     * bytes in a socket are lost when the socket closes.
     */
    void drain() {
        // A forced stop interrupts the stopping thread, and the reads must still be counted.
        boolean interrupted = Thread.interrupted();
        long deadline = System.nanoTime() + LONGEST_DRAIN_NANOS;
        synchronized (this) {
            drains++;
            updateHold();
        }
        try {
            while (readBacklog(deadline) >= LARGE_BACKLOG_BYTES) {
                if (System.nanoTime() - deadline >= 0) {
                    LOG.warn(
                            "The reader on {} is still sending at the stop of its route. Further reads are lost",
                            spec.key());
                    break;
                }
                synchronized (this) {
                    Threads.await(this, REFILL_TIME, this::isClosed);
                }
            }
        } finally {
            synchronized (this) {
                drains--;
                if (connection != null) {
                    connection.flushFramer();
                }
            }
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Reads until the socket is empty or the deadline has passed, and returns the number of bytes. */
    private long readBacklog(long deadline) {
        long total = 0;
        long count;
        do {
            Connection reading;
            Future<?> read;
            synchronized (this) {
                reading = opened();
                if (reading == null) {
                    return total;
                }
                count = -reading.bytesReceived;
                read = reading.link.nextRead();
            }
            Threads.await(read);
            synchronized (this) {
                count += reading.bytesReceived;
            }
            total += count;
        } while (count > 0 && System.nanoTime() - deadline < 0);
        return total;
    }

    /** A batch of bytes has been framed. */
    void framed() {
        for (Station station : stations) {
            station.flush();
        }
        updateHold();
    }

    void updateHold() {
        if (connection != null) {
            boolean full = false;
            boolean subscribed = false;
            boolean wantsReads = false;
            for (Station station : stations) {
                full |= station.full();
                subscribed |= station.hasSubscribers();
                wantsReads |= station.wantsReads();
            }
            // A connection whose successor is waiting must be read to its end, or the waiting connections would pile
            // up.
            boolean mustRead = calls.inFlight() || calls.isChallenged() || drains > 0;
            connection.hold((full || (subscribed && !wantsReads)) && !mustRead);
        }
    }

    /** A station failed its probe. The link is reopened only if no other reader still answers on it. */
    void silent(Station station, String reason) {
        station.down(explain(reason));
        if (opened() != null
                && stations.stream().allMatch(other -> other.status().state() == LinkStatus.State.DOWN)) {
            lost(reason);
        }
    }

    void lost(String reason) {
        long now = System.nanoTime();
        String cause = explain(reason);
        LOG.debug("The connection on {} failed or ended: {}", spec.key(), cause);
        if (connection != null && heardOnConnection && connection.hasBeenOpenFor(STABLE_NANOS, now)) {
            failures = 0;
        }
        everOpened |= opened() != null;
        alwaysRefused = false;
        end();
        stations.forEach(station -> station.linkLost(cause));
        if (spec.passive()) {
            // The reader's next connection may already be waiting.
            open();
        } else {
            reconnectAt = now + Backoff.after(++failures).toNanos();
        }
    }

    /** What a gateway has sent in place of frames explains a failure better than the silence or disconnect that follows. */
    private String explain(String reason) {
        return connection == null ? reason : connection.explainGreeting().orElse(reason);
    }

    private void end() {
        if (connection != null) {
            closing = connection.end();
            framed();
            connection = null;
        }
        calls.linkEnded();
        notifyAll();
    }

    @Override
    public void close() {
        Future<?> last;
        synchronized (this) {
            closed = true;
            threads.stopTicking(tick);
            end();
            last = closing;
        }
        Threads.await(last);
    }
}
