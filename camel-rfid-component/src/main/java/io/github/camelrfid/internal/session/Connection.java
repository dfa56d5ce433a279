package io.github.camelrfid.internal.session;

import io.github.camelrfid.internal.link.Link;
import io.github.camelrfid.internal.link.LinkListener;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Frames what one link brings, and hands it to the session. The session's lock guards it. */
final class Connection implements LinkListener, Framer.Sink {

    private static final long IDLE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    final Link link;
    private final Session session;
    private final Framer framer;

    boolean open;
    boolean held;
    /** When the link was opened, or last let go. */
    long readSince;

    /** Whether the line hands requests back; null until a command has shown it. */
    @Nullable
    Boolean echoes;

    private boolean ended;
    private boolean inNoise;
    private boolean idle;
    private long lastByteAt = System.nanoTime();
    private long partialSince;

    Connection(Session session, Link link, Framer framer) {
        this.session = session;
        this.link = link;
        this.framer = framer;
    }

    @Override
    public void opened() {
        synchronized (session) {
            if (!ended) {
                open = true;
                readSince = System.nanoTime();
                session.notifyAll();
            }
        }
    }

    @Override
    public void received(byte[] bytes) {
        synchronized (session) {
            if (ended) {
                return;
            }
            lastByteAt = System.nanoTime();
            idle = false;
            int ifStillTheSame = framer.pending() == 0 ? -1 : framer.pending() + bytes.length;
            framer.feed(bytes, this);
            if (framer.pending() != ifStillTheSame) {
                partialSince = lastByteAt;
            }
            session.framed();
        }
    }

    @Override
    public void challenged() {
        synchronized (session) {
            if (!ended) {
                session.calls.challenged();
            }
        }
    }

    @Override
    public void closed(String reason) {
        synchronized (session) {
            if (!ended) {
                session.lost(reason);
            }
        }
    }

    @Override
    public void frame(Frame frame) {
        inNoise = false;
        session.calls.dispatch(frame, this, lastByteAt);
    }

    @Override
    public void noise(byte[] bytes, int from, int to) {
        session.calls.noise(bytes, from, to, !inNoise);
        inNoise = true;
    }

    /** A link that is held back is not idle: the rest of the frame waits in the socket. */
    void tick(long now) {
        if (!idle && !held && now - lastByteAt >= IDLE_NANOS) {
            idle = true;
            framer.idle(this);
            session.framed();
            inNoise = false;
        }
    }

    void hold(boolean wanted) {
        if (open && wanted != held && link.hold(wanted)) {
            held = wanted;
            lastByteAt = System.nanoTime();
            readSince = lastByteAt;
        }
    }

    /** A frame that began in time may take as long as it needs, if no gap in it is longer than the timeout. */
    long deadlineOf(Call call) {
        boolean growing = framer.pending() > 0 && partialSince - call.deadline <= 0;
        long gapEnds = lastByteAt + call.timeoutNanos;
        return growing && gapEnds - call.deadline > 0 ? gapEnds : call.deadline;
    }

    /** At a deadline, a partial frame that has stalled for so long will not be finished. */
    void dropStalledFrame(long now, long stallNanos) {
        if (framer.pending() > 0 && now - lastByteAt >= stallNanos) {
            framer.reset(this);
            session.framed();
        }
    }

    Future<?> end() {
        framer.reset(this);
        ended = true;
        open = false;
        return link.close();
    }
}
