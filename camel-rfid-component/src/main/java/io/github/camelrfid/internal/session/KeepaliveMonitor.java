package io.github.camelrfid.internal.session;

import io.github.camelrfid.internal.codec.Request;
import io.github.camelrfid.internal.text.TextUtils;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Detects a dead connection to a reader that should send a keepalive message at regular intervals. Callers must
 * synchronize on the link session.
 */
final class KeepaliveMonitor {
    private static final int MISSED_PERIODS = 3;

    private final ReaderSession reader;
    private final Duration period;
    private final Request acknowledgement;
    private long countFrom;

    KeepaliveMonitor(ReaderSession reader, Duration period, Request acknowledgement) {
        this.reader = reader;
        this.period = period;
        this.acknowledgement = acknowledgement;
        this.countFrom = reader.clock().nanoTime();
    }

    /**
     * Returns why the connection counts as dead, or null if it is alive.
     *
     * <p>While back pressure has paused the link, keepalives wait unread in the socket, so the connection always counts
     * as alive. Some readers disconnect if their keepalives are not acknowledged. During a pause, this method therefore
     * sends one acknowledgement per keepalive period.
     */
    @Nullable
    String onTick(long now, boolean paused) {
        if (paused && now - countFrom >= period.toNanos()) {
            countFrom = now;
            reader.sendWithoutReply(acknowledgement);
        }
        Duration limit = period.multipliedBy(MISSED_PERIODS);
        return !paused
                        && now - countFrom >= limit.toNanos()
                        && reader.idleTime().compareTo(limit) >= 0
                ? "it sent no message for " + TextUtils.format(limit)
                        + ", which is three keepalive periods; check its power and the network"
                : null;
    }
}
