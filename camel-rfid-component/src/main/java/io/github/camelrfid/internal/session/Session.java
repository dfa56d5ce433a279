package io.github.camelrfid.internal.session;

import io.github.camelrfid.internal.link.LinkSpec;
import io.github.camelrfid.internal.link.Threads;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one physical link open, and holds it back while its reads are not wanted.
 *
 * <p>Its monitor guards all state of this package. Nothing blocks under it, and no byte is written under it.
 */
final class Session implements AutoCloseable {

    /** A serial port or USB device cannot be opened until its old link has let go. One that hangs gets so long. */
    private static final long LONGEST_CLOSE_NANOS = TimeUnit.SECONDS.toNanos(1);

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
        opening.link.open(opening);
    }

    private synchronized void tick() {
        long now = System.nanoTime();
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
        failures = 0;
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
            connection.hold((full || (subscribed && !wantsReads)) && !calls.inFlight());
        }
    }

    /** A station failed its probe. The link is reopened only if no other reader still answers on it. */
    void silent(Station station, String reason) {
        station.down(reason);
        if (opened() != null
                && stations.stream().allMatch(other -> other.status().state() == LinkStatus.State.DOWN)) {
            lost(reason);
        }
    }

    void lost(String reason) {
        end();
        stations.forEach(station -> station.linkLost(reason));
        reconnectAt = System.nanoTime()
                + (spec.passive() ? 0 : Backoff.after(++failures).toNanos());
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
