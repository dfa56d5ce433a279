package io.github.camelrfid.internal.session;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.codec.FrameDecoder;
import io.github.camelrfid.internal.link.Link;
import io.github.camelrfid.internal.link.LinkListener;
import io.github.camelrfid.internal.text.TextUtils;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The receiving side of one connection. It feeds the link's bytes to a frame decoder, and notices when the line is idle
 * or a frame has stalled. The link session's monitor guards this class. After the session has closed or replaced this
 * connection, the link's callbacks are ignored.
 */
final class LinkConnection implements LinkListener, FrameDecoder.Sink {
    private static final Logger LOG = LoggerFactory.getLogger(LinkConnection.class);
    private static final String PROBE_HINT = " ('rfid probe' finds the protocol)";
    private static final long IDLE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    /**
     * The minimum wait for the greeting that some readers send as soon as the connection opens. The wait is the longer
     * of this value and two times the option {@code timeout}.
     */
    private static final long SHORTEST_GREETING_TIMEOUT_NANOS = TimeUnit.SECONDS.toNanos(1);

    final Link link;

    /** Whether the line echoes each request back to the host. It is null until a command has shown this. */
    @Nullable
    Boolean echoes;

    boolean receivedFrame;
    boolean receivedReply;
    long bytesReceived;

    /** Whether back pressure has stopped the reading. */
    boolean paused;

    /** The time at which the link was opened, or at which back pressure last paused or resumed it. */
    long readingSince;

    /** Whether the host has asked the reader to close this connection. If so, the disconnect is not an outage. */
    boolean endExpected;

    /**
     * Whether the peer seems to speak another protocol. That is assumed if the frame decoder reports a fatal error
     * before any valid frame has arrived.
     */
    boolean wrongProtocol;

    @Nullable
    KeepaliveMonitor keepalives;

    /**
     * Why this connection must be closed, or null. An error that is found while the frame decoder runs is stored here,
     * and the connection is closed after the decoder has returned.
     */
    private @Nullable String failure;

    /**
     * Whether the link is open but not yet in use, because the protocol requires the reader to send the first frame.
     */
    private boolean awaitingGreeting;

    private final LinkSession session;
    private final FrameDecoder decoder;
    private final GatewayBannerDetector greeting = new GatewayBannerDetector();
    private boolean inNoise;
    private boolean noiseUnreported;
    private boolean idle;
    private long lastByteAt;
    private long partialFrameSince;

    LinkConnection(LinkSession session, Link link) {
        this.session = session;
        this.link = link;
        this.decoder = session.codec.newFrameDecoder();
        this.lastByteAt = session.clock.nanoTime();
    }

    private void ifCurrent(Runnable action) {
        synchronized (session) {
            if (session.isCurrent(this)) {
                action.run();
            }
        }
    }

    @Override
    public void onOpened() {
        ifCurrent(() -> {
            readingSince = session.clock.nanoTime();
            awaitingGreeting = session.codec.readerSpeaksFirst() && !receivedFrame;
            if (!awaitingGreeting) {
                session.onOpened();
            }
        });
    }

    @Override
    public void onReceived(byte[] bytes) {
        ifCurrent(() -> decode(bytes));
    }

    @Override
    public void onDuplicateConnection() {
        ifCurrent(session.dispatcher::onSecondConnection);
    }

    @Override
    public void onClosed(String reason) {
        ifCurrent(() -> session.onLost(reason, false));
    }

    @Override
    public void onRefused(String reason) {
        ifCurrent(() -> session.onLost(reason, true));
    }

    private void decode(byte[] bytes) {
        lastByteAt = session.clock.nanoTime();
        idle = false;
        bytesReceived += bytes.length;
        if (!receivedFrame) {
            greeting.append(bytes);
        }
        int pendingIfSameFrame = decoder.pendingBytes() == 0 ? -1 : decoder.pendingBytes() + bytes.length;
        decoder.feed(bytes, this);
        if (decoder.pendingBytes() != pendingIfSameFrame) {
            partialFrameSince = lastByteAt;
        }
        session.onFramesDecoded();
        closeIfFailed();
    }

    /**
     * Returns whether the connection was opened, but failed before its first valid frame. For example, a reader that
     * already has a client refuses a second one in this way.
     */
    boolean wasRejected() {
        return failure != null && !receivedFrame;
    }

    private Duration greetingTimeout() {
        return Duration.ofNanos(Math.max(SHORTEST_GREETING_TIMEOUT_NANOS, 2 * session.frameTimeoutNanos()));
    }

    private void closeIfFailed() {
        if (failure != null && session.isCurrent(this)) {
            session.onLost(failure, false);
        }
    }

    @Override
    public void onBroken(String reason) {
        if (failure == null) {
            failure = reason;
            wrongProtocol = !receivedFrame;
        }
        // Do not also warn about invalid bytes. The connection is about to be closed, and the log line for that outage
        // gives the more specific reason.
        noiseUnreported = false;
    }

    @Override
    public void onFrame(Frame frame) {
        reportNoise();
        if (failure == null) {
            failure = session.codec.findConnectionRefusal(frame).orElse(null);
        }
        if (failure != null) {
            session.dispatcher.onIgnored(frame);
            return;
        }
        receivedFrame = true;
        inNoise = false;
        if (awaitingGreeting) {
            awaitingGreeting = false;
            session.onOpened();
        }
        session.dispatcher.dispatch(frame, this, lastByteAt);
    }

    @Override
    public void onNoise(byte[] bytes, int from, int to) {
        session.dispatcher.onNoise(bytes, from, to, !inNoise);
        noiseUnreported |= !inNoise;
        inNoise = true;
    }

    /**
     * Logs a warning if bytes have arrived that are not a valid frame. The warning waits for the next frame or timer
     * tick. The bytes may be a serial gateway's text banner, and the wait lets the warning quote the whole banner.
     */
    private void reportNoise() {
        if (noiseUnreported && session.noiseWarnings.tryAcquire()) {
            LOG.warn(
                    "Discarded bytes that are not a valid frame on {}{}",
                    session.spec.key(),
                    explainGreeting()
                            .map(cause -> ": " + cause)
                            .orElseGet(() -> ". If this continues, " + session.codec.noiseHint() + PROBE_HINT));
        }
        noiseUnreported = false;
    }

    /**
     * Returns an explanation for an error message if the peer has sent telnet commands or a text banner, and no valid
     * frame.
     */
    Optional<String> explainGreeting() {
        return receivedFrame || failure != null ? Optional.empty() : greeting.explain();
    }

    /**
     * Runs periodically, and detects an idle line or a partial frame whose remaining bytes do not arrive. Neither check
     * applies while back pressure has paused the link, because the bytes may be waiting in the socket.
     */
    void onTick(long now) {
        if (!paused && !idle && now - lastByteAt >= IDLE_NANOS) {
            idle = true;
            flushDecoder();
            inNoise = false;
        }
        if (!paused && decoder.pendingBytes() > 0) {
            dropStalledFrame(now, session.frameTimeoutNanos());
        }
        if (receivedFrame || idle || now - readingSince >= 2 * IDLE_NANOS) {
            reportNoise();
        }
        if (failure == null
                && awaitingGreeting
                && now - readingSince >= greetingTimeout().toNanos()) {
            failure = "it accepted the connection, but sent no first message within "
                    + TextUtils.format(greetingTimeout()) + "; " + session.codec.noiseHint() + PROBE_HINT;
        }
        if (failure == null && keepalives != null) {
            failure = keepalives.onTick(now, paused);
        }
        closeIfFailed();
    }

    /**
     * Dispatches any complete frame that the decoder is still buffering. A decoder buffers a frame if it needs the
     * following bytes to be sure that the frame is valid.
     */
    void flushDecoder() {
        decoder.onIdle(this);
        session.onFramesDecoded();
    }

    /**
     * Drops a partial frame that has stalled. The bytes of a later frame could otherwise complete the partial frame,
     * and the result could pass the checksum by chance.
     */
    void dropStalledFrame(long now, long timeoutNanos) {
        if (decoder.pendingBytes() > 0 && now - lastByteAt >= timeoutNanos) {
            decoder.reset(this);
            session.onFramesDecoded();
            closeIfFailed();
        }
    }

    void setPaused(boolean pause) {
        if (pause != paused && link.setReadPaused(pause)) {
            LOG.debug("Back pressure on {} has {}", session.spec.key(), pause ? "paused the link" : "ended");
            paused = pause;
            lastByteAt = session.clock.nanoTime();
            readingSince = lastByteAt;
        }
    }

    /**
     * Returns the deadline for the request's reply. The deadline is extended while a frame is still arriving, provided
     * that the frame began before the original deadline. The new deadline is one timeout after the latest byte.
     */
    long effectiveDeadline(PendingRequest pending) {
        boolean arriving = decoder.pendingBytes() > 0 && partialFrameSince - pending.deadline <= 0;
        long gapDeadline = lastByteAt + pending.timeoutNanos;
        return arriving && gapDeadline - pending.deadline > 0 ? gapDeadline : pending.deadline;
    }

    /** Dispatches the last complete frames before the connection is closed. */
    void finishDecoding() {
        decoder.reset(this);
        reportNoise();
        session.onFramesDecoded();
    }
}
