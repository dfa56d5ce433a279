package io.github.camelrfid.internal.protocol.llrp.driver;

import io.github.camelrfid.internal.concurrent.Deadline;
import io.github.camelrfid.internal.concurrent.LogThrottle;
import io.github.camelrfid.internal.session.ReaderSession;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs the problems that do not stop a reader from reading, and keeps them for its health check. It is thread-safe. */
final class ReaderWarnings {
    private static final Logger LOG = LoggerFactory.getLogger(ReaderWarnings.class);

    /**
     * How long the health check shows a problem that the reader has reported in an exception event. The warning must
     * expire, because a reader never reports that the problem is gone.
     */
    private static final Duration EXCEPTION_TIME = Duration.ofMinutes(10);

    /** Events for higher antenna numbers are ignored, so that a faulty peer cannot fill the heap and the log. */
    private static final int HIGHEST_ANTENNA = 255;

    private final ReaderSession session;
    private final Set<Integer> unplugged = new ConcurrentSkipListSet<>();
    private final Set<String> limitations = new LinkedHashSet<>();
    private final Set<String> loggedLimitations = new HashSet<>();
    private final LogThrottle exceptionLog = new LogThrottle();
    private String exception = "";
    private Deadline exceptionExpiry;

    ReaderWarnings(ReaderSession session) {
        this.session = session;
        this.exceptionExpiry = session.clock().deadlineAfter(Duration.ZERO);
    }

    void onAntenna(int antenna, boolean connected) {
        if (connected && unplugged.remove(antenna)) {
            LOG.info("Antenna {} of {} is connected again", antenna, session);
        } else if (!connected && antenna <= HIGHEST_ANTENNA && unplugged.add(antenna)) {
            LOG.warn("Antenna {} of {} is unplugged. Check its cable", antenna, session);
        }
    }

    /**
     * Clears the warning "antenna unplugged" if this read came from such an antenna. Normally the reader sends an event
     * when an antenna is plugged in again, but that event can be lost during an outage.
     */
    void onRead(@Nullable Integer antenna) {
        if (antenna != null && !unplugged.isEmpty() && unplugged.contains(antenna)) {
            onAntenna(antenna, true);
        }
    }

    synchronized void onException(String text) {
        if (exceptionLog.tryAcquire() || !text.equals(exception)) {
            LOG.warn("The {} reported an exception: {}", session, text);
        }
        exception = text;
        exceptionExpiry = session.clock().deadlineAfter(EXCEPTION_TIME);
    }

    /**
     * Records something that the reader cannot do, and logs it once. The log message is the reader's name followed by
     * {@code text}, so the text must start with a verb.
     */
    synchronized void addLimitation(String text) {
        limitations.add(text);
        if (loggedLimitations.add(text)) {
            LOG.warn("The {} {}", session, text);
        }
    }

    /** Forgets what the reader could not do, because its setup is about to be repeated. */
    synchronized void clearLimitations() {
        limitations.clear();
    }

    boolean hasUnpluggedAntenna() {
        return !unplugged.isEmpty();
    }

    synchronized List<String> list() {
        List<String> all = new ArrayList<>();
        unplugged.forEach(antenna -> all.add("Antenna " + antenna + " is unplugged"));
        if (!exceptionExpiry.isExpired()) {
            all.add("The reader reported an exception: " + exception);
        }
        limitations.forEach(text -> all.add("The reader " + text));
        return all;
    }
}
