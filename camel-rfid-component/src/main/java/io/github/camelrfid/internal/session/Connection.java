package io.github.camelrfid.internal.session;

import io.github.camelrfid.internal.link.Link;
import io.github.camelrfid.internal.link.LinkListener;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Frames what one link brings, and hands it to the session. The session's lock guards it. */
final class Connection implements LinkListener, Framer.Sink {

    private static final long IDLE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    /** A serial gateway may start a connection with replies that it has kept from the program that used it before. */
    private static final long STALE_REPLY_NANOS = TimeUnit.SECONDS.toNanos(1);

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

    /** Whether a request has been answered on this connection. */
    boolean answered;

    long bytesReceived;

    private final GatewayGreeting greeting = new GatewayGreeting();
    private @Nullable Long openedAt;
    private boolean framed;
    private boolean noiseUnreported;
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
                openedAt = readSince;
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
            bytesReceived += bytes.length;
            if (!framed) {
                greeting.append(bytes);
            }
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
    public void refused(String reason) {
        synchronized (session) {
            if (!ended) {
                session.refused(reason);
            }
        }
    }

    @Override
    public void frame(Frame frame) {
        reportNoise();
        framed = true;
        inNoise = false;
        session.calls.dispatch(frame, this, lastByteAt);
    }

    @Override
    public void noise(byte[] bytes, int from, int to) {
        session.calls.noise(bytes, from, to, !inNoise);
        noiseUnreported |= !inNoise;
        inNoise = true;
    }

    /** The warning waits for the next frame or tick, so that a gateway's message has arrived whole. */
    private void reportNoise() {
        if (noiseUnreported) {
            noiseUnreported = false;
            session.calls.warnOfNoise(explainGreeting());
        }
    }

    /** Explains a connection that has brought telnet commands or a message, and no frame. */
    Optional<String> explainGreeting() {
        return framed ? Optional.empty() : greeting.explain();
    }

    boolean hasBeenOpenFor(long nanos, long now) {
        return openedAt != null && now - openedAt >= nanos;
    }

    /** Whether a reply that matches no request may be left over from before this connection. */
    boolean mayBringStaleReplies(long now) {
        return !answered && !hasBeenOpenFor(STALE_REPLY_NANOS, now);
    }

    /** A link that is held back is not idle: the rest of the frame waits in the socket. */
    void tick(long now) {
        if (!idle && !held && now - lastByteAt >= IDLE_NANOS) {
            idle = true;
            flushFramer();
            inNoise = false;
        }
        if (!held && framer.pending() > 0 && !session.calls.inFlight()) {
            dropStalledFrame(now, session.frameTimeoutNanos());
        }
        if (framed || idle || now - readSince >= 2 * IDLE_NANOS) {
            reportNoise();
        }
    }

    /** Hands over the complete frames that the framer has kept back. */
    void flushFramer() {
        framer.idle(this);
        session.framed();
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

    /** Drops a partial frame that has stalled. The bytes of a later frame could otherwise complete it and pass its checksum. */
    void dropStalledFrame(long now, long stallNanos) {
        if (framer.pending() > 0 && now - lastByteAt >= stallNanos) {
            framer.reset(this);
            session.framed();
        }
    }

    Future<?> end() {
        framer.reset(this);
        reportNoise();
        ended = true;
        open = false;
        return link.close();
    }
}
