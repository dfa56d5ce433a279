package io.github.camelrfid.internal.session;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.ProtocolCodec;
import io.github.camelrfid.internal.codec.Request;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends a link's requests one at a time, and dispatches the received frames. A reply goes to the request that is
 * waiting for it, and any other frame goes to the session of the reader that sent it. This class's state is guarded by
 * synchronizing on the link session.
 */
final class RequestDispatcher {
    private static final Logger LOG = LoggerFactory.getLogger(RequestDispatcher.class);

    /**
     * The period after connecting in which unexpected replies are tolerated. A serial gateway may start a connection by
     * sending replies that it has buffered for its previous client. After this period, an unexpected reply suggests
     * that another program is using the reader.
     */
    private static final Duration STALE_REPLY_TIME = Duration.ofSeconds(1);

    /**
     * The time after which a request's timeout is no longer restarted. Until then, the timeout restarts whenever a part
     * of the reply arrives, or a pushed read that may be delaying the reply. Without this limit, a reply that never
     * ends would block the link forever.
     */
    private static final long MAX_EXTENDED_WAIT_NANOS = TimeUnit.SECONDS.toNanos(30);

    private final LinkSession session;
    private final ProtocolCodec codec;
    private final FrameLogger frames;
    private @Nullable PendingRequest inFlight;

    /**
     * The time at which a second connection arrived from this reader's IP address. It is null if there is no such
     * connection, or if the reader has since answered a request on the current connection.
     */
    private @Nullable Long secondConnectionAt;

    RequestDispatcher(LinkSession session) {
        this.session = session;
        this.codec = session.codec;
        this.frames = new FrameLogger(session.spec.key(), codec);
    }

    boolean hasRequestInFlight() {
        return inFlight != null;
    }

    /** Sends the request once and waits for its outcome. The caller holds the link lock. */
    void sendAndAwait(PendingRequest pending, LinkConnection connection) throws InterruptedException {
        synchronized (session) {
            if (!session.isCurrent(connection)) {
                return;
            }
            Duration extra =
                    session.spec.transmissionTime(pending.encoded.length).plus(pending.request.extraWait());
            pending.outcome = PendingRequest.Outcome.WAITING;
            pending.sentAt = session.clock.nanoTime();
            pending.deadline = pending.sentAt + pending.timeoutNanos + extra.toNanos();
            inFlight = pending;
            pending.reader.replyMatcher.add(pending.request);
            frames.onSent(pending.request, pending.encoded);
            session.updateBackPressure();
        }
        session.lock.setInventoryRunning(pending.request.is(Request.Trait.INVENTORY));
        try {
            connection.link.write(pending.encoded);
            synchronized (session) {
                awaitOutcome(pending, connection);
            }
        } finally {
            session.lock.setInventoryRunning(false);
            synchronized (session) {
                inFlight = null;
                session.updateBackPressure();
            }
        }
    }

    /**
     * Sends a message to which the reader does not reply. Does nothing if the connection has ended. The caller need not
     * hold the link lock.
     */
    void sendWithoutReply(PendingRequest message, LinkConnection connection) {
        synchronized (session) {
            if (!session.isCurrent(connection)) {
                return;
            }
            frames.onSent(message.request, message.encoded);
        }
        connection.link.write(message.encoded);
    }

    private void awaitOutcome(PendingRequest pending, LinkConnection connection) throws InterruptedException {
        while (pending.outcome == PendingRequest.Outcome.WAITING) {
            long now = session.clock.nanoTime();
            long remaining = connection.effectiveDeadline(pending) - now;
            if (remaining > 0) {
                TimeUnit.NANOSECONDS.timedWait(session, remaining);
                continue;
            }
            connection.dropStalledFrame(now, pending.timeoutNanos);
            if (pending.outcome == PendingRequest.Outcome.WAITING) {
                pending.outcome = PendingRequest.Outcome.TIMED_OUT;
                pending.reader.counters().timeouts.add(pending == pending.reader.optionalRequest ? 0 : 1);
            }
        }
    }

    void dispatch(Frame frame, LinkConnection connection, long now) {
        frames.onReceived(frame);
        ReaderSession reader = inFlight != null && consumeEcho(frame, inFlight, connection) ? null : findSender(frame);
        if (reader == null) {
            return;
        }
        reader.onFrameReceived(now);
        Request answered = reader.replyMatcher.match(frame);
        if (answered == null) {
            extendWaitBehindReads(frame, now);
            boolean mayBeStale = !connection.receivedReply && !session.states.hasBeenOpenFor(STALE_REPLY_TIME);
            reader.onUnsolicitedFrame(frame, mayBeStale, now);
            return;
        }
        reader.lastReplyNanos = now;
        if (codec.isLastFrame(frame)) {
            connection.receivedReply = true;
            reader.secondClient.onAnswer(frame);
        }
        if (inFlight != null && accepts(inFlight, reader, answered)) {
            addReplyFrame(frame, inFlight, connection, now);
        } else if (reader.optionalRequest != null && reader.optionalRequest.request == answered) {
            reader.optionalRequest.lateReply = frame;
        } else if (answered.is(Request.Trait.READS_IN_REPLY)) {
            reader.queueForDecoding(frame);
        } else {
            LOG.debug("Discarded a late reply from {}: {}", reader, frame);
        }
    }

    /**
     * Returns whether a reply to the request {@code answered} may count as the reply to the pending request. Normally
     * the two must be the same request. The exception is a pending probe, which only checks that the reader is alive. A
     * probe also accepts a late reply to an earlier request with the same command code.
     */
    private static boolean accepts(PendingRequest pending, ReaderSession reader, Request answered) {
        return pending.outcome == PendingRequest.Outcome.WAITING
                && pending.frames.size() < PendingRequest.MAX_FRAMES
                && (answered == pending.request
                        || (pending.request.is(Request.Trait.PROBE)
                                && reader == pending.reader
                                && answered.code() == pending.request.code()));
    }

    /**
     * Restarts the timeout of a pending {@code BEHIND_READS} request whenever the reader pushes reads. The reader may
     * have queued the reply behind those reads. A frame without data, such as a keepalive, does not restart the
     * timeout, because it does not show that the reader is still sending queued reads.
     */
    private void extendWaitBehindReads(Frame pushed, long now) {
        PendingRequest pending = inFlight;
        if (pending != null && pending.request.is(Request.Trait.BEHIND_READS) && pushed.data().length > 0) {
            extendWait(pending, now);
        }
    }

    private static void extendWait(PendingRequest pending, long now) {
        if (now - pending.sentAt < MAX_EXTENDED_WAIT_NANOS) {
            pending.deadline = Math.max(pending.deadline - now, pending.timeoutNanos) + now;
        }
    }

    private void addReplyFrame(Frame frame, PendingRequest pending, LinkConnection connection, long now) {
        pending.frames.add(frame);
        extendWait(pending, now);
        if (!codec.isLastFrame(frame)) {
            return;
        }
        pending.outcome = PendingRequest.Outcome.ANSWERED;
        frames.onAnswered(pending.request);
        pending.reader.counters().onAnswered(session.clock.nanoTime() - pending.sentAt);
        if (codec.echoOf(pending.request) == ProtocolCodec.Echo.DISTINCT && connection.echoes == null) {
            connection.echoes = false;
        }
        if (secondConnectionAt != null && pending.sentAt - secondConnectionAt > 0) {
            secondConnectionAt = null;
            connection.link.rejectDuplicateConnections();
        }
        session.notifyAll();
    }

    /**
     * Returns true if the frame is an echo of the request, which some serial lines send back. For some commands, a real
     * reply can have the same bytes as the request. Such a frame counts as an echo only if the connection has already
     * echoed another request.
     */
    private boolean consumeEcho(Frame frame, PendingRequest pending, LinkConnection connection) {
        if (pending.echoed || !Arrays.equals(frame.raw(), pending.encoded)) {
            return false;
        }
        ProtocolCodec.Echo kind = codec.echoOf(pending.request);
        if (kind == ProtocolCodec.Echo.DISTINCT) {
            connection.echoes = true;
        }
        pending.echoed = kind != ProtocolCodec.Echo.NOT_FRAMED && Boolean.TRUE.equals(connection.echoes);
        return pending.echoed;
    }

    /** Returns null for a frame from a device on the bus that no endpoint uses. */
    private @Nullable ReaderSession findSender(Frame frame) {
        if (inFlight != null
                && inFlight.request.otherReplyAddress() == frame.address()
                && inFlight.request.code() == frame.code()) {
            return inFlight.reader;
        }
        for (ReaderSession reader : session.readers) {
            if (reader.address() == frame.address() || reader.address() == codec.broadcastAddress()) {
                return reader;
            }
        }
        return null;
    }

    /** Logs a frame that is not dispatched because the reader has refused the connection. */
    void onIgnored(Frame frame) {
        frames.onReceived(frame);
    }

    void onNoise(byte[] bytes, int from, int to, boolean startsRun) {
        if (inFlight != null) {
            inFlight.hadNoise = true;
        }
        frames.onNoise(bytes, from, to);
        if (startsRun) {
            session.readers.forEach(reader -> reader.counters().badFrames.increment());
        }
    }

    /**
     * Records that a second connection has arrived from the reader's IP address. If the reader answers a later request
     * on the first connection, the first is still alive, and the second is closed.
     */
    void onSecondConnection() {
        secondConnectionAt = session.clock.nanoTime();
    }

    boolean isSecondConnectionWaiting() {
        return secondConnectionAt != null;
    }

    void onConnectionEnded() {
        if (inFlight != null && inFlight.outcome == PendingRequest.Outcome.WAITING) {
            inFlight.outcome = PendingRequest.Outcome.LINK_LOST;
        }
        secondConnectionAt = null;
    }
}
