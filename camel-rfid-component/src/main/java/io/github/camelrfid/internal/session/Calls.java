package io.github.camelrfid.internal.session;

import io.github.camelrfid.internal.text.Throttle;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Matches a link's frames with the one call in flight, and passes the others to their station. The session's lock guards it. */
final class Calls {
    private static final Logger LOG = LoggerFactory.getLogger(Session.class);

    private final Session session;
    private final Wire wire;
    private final Trace trace;
    private final Throttle noiseWarnings = new Throttle();

    private @Nullable Call call;
    private @Nullable Long challengedAt;

    Calls(Session session, Wire wire, Trace trace) {
        this.session = session;
        this.wire = wire;
        this.trace = trace;
    }

    boolean inFlight() {
        return call != null;
    }

    /** Sends the request once, and waits for its outcome. The caller has the turn. */
    void perform(Call next, Connection over) throws InterruptedException {
        synchronized (session) {
            if (!over.open) {
                next.outcome = Call.Outcome.LINK_LOST;
                return;
            }
            next.started = System.nanoTime();
            next.deadline = next.started
                    + next.timeoutNanos
                    + session.spec
                            .wireTime(next.sent.length)
                            .plus(next.request.extraWait())
                            .toNanos();
            call = next;
            next.station.owed.add(next);
            trace.sent(next);
            session.updateHold();
        }
        session.turn.inventory(next.request.is(Request.Trait.INVENTORY));
        try {
            over.link.write(next.sent);
            synchronized (session) {
                await(next, over);
            }
        } finally {
            session.turn.inventory(false);
            synchronized (session) {
                call = null;
                session.updateHold();
            }
        }
    }

    private void await(Call awaited, Connection over) throws InterruptedException {
        while (awaited.outcome == Call.Outcome.WAITING) {
            long now = System.nanoTime();
            long left = over.deadlineOf(awaited) - now;
            if (left > 0) {
                TimeUnit.NANOSECONDS.timedWait(session, left);
                continue;
            }
            over.dropStalledFrame(now, awaited.timeoutNanos);
            if (awaited.outcome == Call.Outcome.WAITING) {
                awaited.outcome = Call.Outcome.TIMED_OUT;
                awaited.station.counters().timeouts.add(awaited.keepsLateReply ? 0 : 1);
            }
        }
    }

    void dispatch(Frame frame, Connection over, long now) {
        trace.received(frame);
        Call current = call != null && call.outcome == Call.Outcome.WAITING ? call : null;
        if (call != null && isEcho(frame, call, over)) {
            return;
        }
        Station station = stationOf(frame);
        if (station == null) {
            return;
        }
        session.heard();
        station.heard(now);
        Call answered = station.owed.claim(frame);
        if (answered == null) {
            station.onUnsolicited(frame, over.mayBringStaleReplies(now), now);
            return;
        }
        if (wire.ends(frame)) {
            over.answered = true;
            station.unsolicited.onAnswer(frame);
        }
        if (current != null
                && (answered == current || provesLife(answered, current))
                && current.frames.size() < Call.MAX_FRAMES) {
            take(frame, current, over, now);
        } else if (answered.keepsLateReply) {
            answered.lateReply = frame;
        } else if (answered.request.is(Request.Trait.YIELDS_READS)) {
            station.queueReads(frame);
        } else {
            LOG.debug("Discarded a late reply from {}: {}", station, frame);
        }
    }

    /** Any answer to a probe ends the wait for it, even one to an earlier probe of that code. */
    private static boolean provesLife(Call answered, Call current) {
        return current.probe
                && answered.station == current.station
                && answered.request.code() == current.request.code();
    }

    private void take(Frame frame, Call current, Connection over, long now) {
        current.frames.add(frame);
        current.deadline = Math.max(current.deadline - now, current.timeoutNanos) + now;
        if (!wire.ends(frame)) {
            return;
        }
        current.outcome = Call.Outcome.ANSWERED;
        trace.answered(current);
        current.station.counters().answered(System.nanoTime() - current.started);
        if (wire.echoOf(current.request) == Wire.Echo.DISTINCT && over.echoes == null) {
            over.echoes = false;
        }
        if (challengedAt != null && current.started - challengedAt > 0) {
            challengedAt = null;
            over.link.confirm();
        }
        session.notifyAll();
    }

    private boolean isEcho(Frame frame, Call last, Connection over) {
        if (last.echoed || !Arrays.equals(frame.raw(), last.sent)) {
            return false;
        }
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
        for (Station station : session.stations) {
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
            session.stations.forEach(station -> station.counters().badFrames.increment());
        }
    }

    /** Warns of bytes that are not a frame, with their cause if it is known. */
    void warnOfNoise(Optional<String> cause) {
        if (noiseWarnings.allows()) {
            LOG.warn(
                    "Skipped bytes on {} that are no good frame{}",
                    session.spec.key(),
                    cause.map(known -> ": " + known).orElseGet(() -> ". If this goes on, " + wire.noiseHint()));
        }
    }

    /** The answer to a call that starts from now on confirms the link. */
    void challenged() {
        challengedAt = System.nanoTime();
    }

    boolean isChallenged() {
        return challengedAt != null;
    }

    void linkEnded() {
        if (call != null && call.outcome == Call.Outcome.WAITING) {
            call.outcome = Call.Outcome.LINK_LOST;
        }
        challengedAt = null;
    }
}
