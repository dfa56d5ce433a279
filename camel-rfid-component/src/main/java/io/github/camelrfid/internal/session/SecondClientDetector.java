package io.github.camelrfid.internal.session;

import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.concurrent.LogThrottle;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tracks the replies of one reader that answer no request of ours. They show that another client uses the reader, as a serial
 * gateway may send each reply to all its clients. That client may select another tag at any moment, and its replies look like
 * ours. The link session's monitor guards this class.
 */
final class SecondClientDetector {
    private static final Logger LOG = LoggerFactory.getLogger(SecondClientDetector.class);

    private final String reader;
    private final LogThrottle warnings = new LogThrottle();
    private final Map<Integer, Long> lastSeenByCode = new HashMap<>();
    private @Nullable Long lastSeen;
    private @Nullable Frame lastAnswer;

    SecondClientDetector(String reader) {
        this.reader = reader;
    }

    /** Notes the last frame of a reply to one of our requests. */
    void onAnswer(Frame frame) {
        lastAnswer = frame;
    }

    /** Notes a reply that matches no pending request. One exact copy of the last answer is a duplicate, and is ignored. */
    void onUnsolicited(Frame frame, long nowNanos) {
        boolean duplicate = lastAnswer != null && Arrays.equals(lastAnswer.raw(), frame.raw());
        lastAnswer = null;
        if (duplicate) {
            LOG.debug("Discarded a duplicate reply from {}: {}", reader, frame);
            return;
        }
        lastSeen = nowNanos;
        lastSeenByCode.put(frame.code(), nowNanos);
        if (warnings.tryAcquire()) {
            LOG.warn(
                    "The {} sent a reply that nobody here requested ({}). Another client probably shares its serial gateway."
                            + " Changes are aborted while such replies arrive. Allow only one connection to the gateway",
                    reader,
                    frame);
        }
    }

    boolean isSeenSince(long nanos) {
        return lastSeen != null && lastSeen - nanos >= 0;
    }

    /** Whether an unsolicited reply with this command code has arrived since then. */
    boolean isSeenSince(long nanos, int code) {
        Long seen = lastSeenByCode.get(code);
        return seen != null && seen - nanos >= 0;
    }

    /** How much longer the line must stay free of unsolicited replies to have been free for the given time. */
    Duration remainingOf(Duration quietTime, long nowNanos) {
        return lastSeen == null ? Duration.ZERO : quietTime.minusNanos(nowNanos - lastSeen);
    }
}
