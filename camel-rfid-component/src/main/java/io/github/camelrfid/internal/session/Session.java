package io.github.camelrfid.internal.session;

import io.github.camelrfid.internal.link.LinkSpec;
import io.github.camelrfid.internal.link.Threads;
import io.github.camelrfid.internal.text.Throttle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps one physical link open, and matches its frames with the one call in flight.
 *
 * <p>Its monitor guards all state of this package. Nothing blocks under it, and no byte is written under it.
 */
final class Session implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(Session.class);

    /** A serial port or USB device cannot be opened until its old link has let go. One that hangs gets so long. */
    private static final long LONGEST_CLOSE_NANOS = TimeUnit.SECONDS.toNanos(1);

    final LinkSpec spec;
    final Wire wire;
    final Map<String, Object> options;
    final Turn turn = new Turn();
    final List<Station> stations = new ArrayList<>();

    private final Threads threads;
    private final Trace trace;
    private final Throttle noiseWarnings = new Throttle();
    private final Runnable tick = this::tick;

    private @Nullable Connection connection;
    private @Nullable Call call;
    private Future<?> closing = CompletableFuture.completedFuture(null);
    private boolean wanted;
    private boolean closed;
    private int failures;
    private long reconnectAt;
    private @Nullable Long challengedAt;

    Session(LinkSpec spec, Wire wire, Map<String, Object> options, Threads threads) {
        this.spec = spec;
        this.wire = wire;
        this.options = options;
        this.threads = threads;
        this.trace = new Trace(spec.key(), wire);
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

    /** Sends the request once, and waits for its outcome. The caller has the turn. */
    void perform(Call next, Connection over) throws InterruptedException {
        synchronized (this) {
            if (!over.open) {
                next.outcome = Call.Outcome.LINK_LOST;
                return;
            }
            next.started = System.nanoTime();
            next.deadline = next.started
                    + next.timeoutNanos
                    + spec.wireTime(next.sent.length)
                            .plus(next.request.extraWait())
                            .toNanos();
            call = next;
            next.station.owed.add(next);
            trace.sent(next);
            updateHold();
        }
        turn.inventory(next.request.is(Request.Trait.INVENTORY));
        try {
            over.link.write(next.sent);
            await(next, over);
        } finally {
            turn.inventory(false);
            synchronized (this) {
                call = null;
                updateHold();
            }
        }
    }

    private synchronized void await(Call awaited, Connection over) throws InterruptedException {
        while (awaited.outcome == Call.Outcome.WAITING) {
            long now = System.nanoTime();
            long left = over.deadlineOf(awaited) - now;
            if (left > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, left);
                continue;
            }
            over.dropStalledFrame(now, awaited.timeoutNanos);
            if (awaited.outcome == Call.Outcome.WAITING) {
                awaited.outcome = Call.Outcome.TIMED_OUT;
                awaited.station.counters().timeouts.increment();
            }
        }
    }

    void dispatch(Frame frame, long now) {
        trace.received(frame);
        Call current = call != null && call.outcome == Call.Outcome.WAITING ? call : null;
        if (call != null && isEcho(frame, call)) {
            return;
        }
        Station station = stationOf(frame);
        if (station == null) {
            return;
        }
        failures = 0;
        station.heard(now);
        Call answered = station.owed.claim(frame);
        if (answered == null) {
            station.unasked(frame);
        } else if (current != null
                && (answered == current || provesLife(answered, current))
                && current.frames.size() < Call.MAX_FRAMES) {
            take(frame, current, now);
        } else if (answered.request.is(Request.Trait.YIELDS_READS)) {
            station.unasked(frame);
        }
    }

    /** Any answer to a probe ends the wait for it, even one to an earlier probe of that code. */
    private static boolean provesLife(Call answered, Call current) {
        return current.probe
                && answered.station == current.station
                && answered.request.code() == current.request.code();
    }

    private void take(Frame frame, Call current, long now) {
        current.frames.add(frame);
        current.deadline = Math.max(current.deadline - now, current.timeoutNanos) + now;
        if (!wire.ends(frame)) {
            return;
        }
        current.outcome = Call.Outcome.ANSWERED;
        trace.answered(current);
        current.station.counters().answered(System.nanoTime() - current.started);
        Connection over = Objects.requireNonNull(connection);
        if (wire.echoOf(current.request) == Wire.Echo.DISTINCT && over.echoes == null) {
            over.echoes = false;
        }
        if (challengedAt != null && current.started - challengedAt > 0) {
            challengedAt = null;
            over.link.confirm();
        }
        notifyAll();
    }

    private boolean isEcho(Frame frame, Call last) {
        if (last.echoed || !Arrays.equals(frame.raw(), last.sent)) {
            return false;
        }
        Connection over = Objects.requireNonNull(connection);
        Wire.Echo kind = wire.echoOf(last.request);
        if (kind == Wire.Echo.DISTINCT) {
            over.echoes = true;
        }
        last.echoed = kind != Wire.Echo.NOT_FRAMED && Boolean.TRUE.equals(over.echoes);
        return last.echoed;
    }

    private @Nullable Station stationOf(Frame frame) {
        if (call != null && call.request.alsoFrom() == frame.address() && call.request.code() == frame.code()) {
            return call.station;
        }
        for (Station station : stations) {
            if (station.address == frame.address() || station.address == wire.publicAddress()) {
                return station;
            }
        }
        return null;
    }

    void noise(byte[] bytes, int from, int to, boolean newRun) {
        if (call != null) {
            call.noisy = true;
        }
        trace.noise(bytes, from, to);
        if (newRun) {
            stations.forEach(station -> station.counters().badFrames.increment());
            if (noiseWarnings.allows()) {
                LOG.warn(
                        "Skipped bytes on {} that are no good frame. If this goes on, {}",
                        spec.key(),
                        wire.noiseHint());
            }
        }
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
            connection.hold((full || (subscribed && !wantsReads)) && call == null);
        }
    }

    void challenged() {
        challengedAt = System.nanoTime();
    }

    boolean isChallenged() {
        return challengedAt != null;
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
        if (call != null && call.outcome == Call.Outcome.WAITING) {
            call.outcome = Call.Outcome.LINK_LOST;
        }
        challengedAt = null;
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
