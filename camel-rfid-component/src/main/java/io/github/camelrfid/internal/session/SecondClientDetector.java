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
 * Detects that another client is using the same reader. A serial gateway may send each reply to all its clients, so a
 * reply that matches none of this component's requests reveals another client. Such a client is dangerous: it may
 * select another tag at any moment, and its replies can be mistaken for replies to this component. The link session's
 * monitor guards this class.
 */
final class SecondClientDetector {
    private static final Logger LOG = LoggerFactory.getLogger(SecondClientDetector.class);

    /**
     * How long a change must wait after the last reply to another client. A change is a request that modifies a tag, a
     * setting or an output.
     */
    private static final Duration EXCLUSIVE_TIME = Duration.ofSeconds(2);

    /**
     * How long another client is assumed to be active after an unsolicited reply. During this time, each operation
     * checks that the replies it got were not meant for that client.
     */
    private static final Duration SUSPECT_TIME = Duration.ofMinutes(1);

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

    /**
     * Records a reply that matches no pending request, which suggests that another client is using the reader. A
     * duplicate does not count: a reply can arrive twice, so one exact copy of the reply to our last request is
     * ignored.
     */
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
                    "The {} sent an unsolicited reply, which matches no request ({}). Another client probably shares its serial gateway."
                            + " Changes are aborted while such replies arrive. Allow only one connection to the gateway",
                    reader,
                    frame);
        }
    }

    boolean isSeenSince(long nanos) {
        return lastSeen != null && lastSeen - nanos >= 0;
    }

    /** Returns whether an unsolicited reply with this command code has arrived since the given time. */
    boolean isSeenSince(long nanos, int code) {
        Long seen = lastSeenByCode.get(code);
        return seen != null && seen - nanos >= 0;
    }

    /**
     * Returns how long a request must still wait before it may modify a tag, a setting or an output. Such a request is
     * sent only if no reply to another client has arrived recently.
     */
    Duration timeUntilExclusive(long nowNanos) {
        return lastSeen == null ? Duration.ZERO : EXCLUSIVE_TIME.minusNanos(nowNanos - lastSeen);
    }

    boolean isSuspected(long nowNanos) {
        return isSeenSince(nowNanos - SUSPECT_TIME.toNanos());
    }
}
