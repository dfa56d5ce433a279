package io.github.camelrfid.internal.reader;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.concurrent.Backoff;
import io.github.camelrfid.internal.concurrent.Deadline;
import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.internal.session.LinkStatus;
import io.github.camelrfid.internal.session.ReaderSession;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends a probe (a read-only test request) to a reader that has been silent for too long. While the link is idle, it
 * also runs any initialization or cleanup of the reader that is due.
 */
final class ReaderHeartbeat {
    private static final Logger LOG = LoggerFactory.getLogger(ReaderHeartbeat.class);

    /**
     * How long a new connection must be silent before a test request checks that it works. If the reader pushes a read
     * within this time, that check is not needed. This is worth the wait, because some readers stop reading for a while
     * after each request.
     */
    private static final Duration INITIAL_PROBE_DELAY = Duration.ofSeconds(1);

    private static final Set<String> TRANSPORTS_WITH_KEEP_ALIVE = Set.of("tcp", "listen");

    private final ReaderHandle<?> reader;
    private final ReaderSession session;
    private final SharedThreads threads;
    private final Duration interval;
    private final List<PushModeListener> ownListeners = new CopyOnWriteArrayList<>();
    private final PushModeListeners allListeners;
    private final Runnable tick = this::onTick;
    private volatile boolean running;
    private volatile Deadline retryAt;
    private int failures;

    ReaderHeartbeat(ReaderHandle<?> reader, SharedThreads threads, Duration interval) {
        this.reader = reader;
        this.session = reader.session();
        this.threads = threads;
        this.interval = interval;
        this.allListeners = PushModeListeners.of(session);
        this.retryAt = session.clock().deadlineAfter(Duration.ZERO);
    }

    void start() {
        threads.addTickTask(tick);
    }

    void stop() {
        threads.removeTickTask(tick);
        allListeners.removeAll(ownListeners);
    }

    void add(PushModeListener listener) {
        ownListeners.add(listener);
        allListeners.add(listener);
    }

    private void onTick() {
        if (!running && retryAt.isExpired() && hasWork()) {
            running = true;
            threads.workers().execute(this::run);
        }
    }

    /**
     * Returns whether a test request, an initialization or a cleanup of the reader should run now. These normally run
     * only while the link is idle, which excludes a link that back pressure has paused. The cleanup of an LLRP reader
     * is an exception: it stops the reader's inventory, so it also runs on a paused link.
     */
    private boolean hasWork() {
        Driver driver = reader.driver();
        return session.isIdle()
                ? reader.needsPreparation() || isProbeDue()
                : driver.inventoryControl().isPresent() && session.isUnlocked() && driver.needsCleanup();
    }

    boolean isProbeDue() {
        OptionalLong pauseEnd = reader.driver().commandPauseEnd();
        boolean commandsPause = pauseEnd.isPresent();
        Duration silence = commandsPause ? silenceSince(pauseEnd.getAsLong()) : session.idleTime();
        // Normally, the reader is asked after each reconnect whether it is in push mode. A reader that stops reading
        // for a while after every command is not asked again after a reconnect, because it would miss tags.
        boolean informed =
                commandsPause ? allListeners.wereInformed() : allListeners.wereInformedIn(session.generation());
        boolean modeUnknown = !ownListeners.isEmpty() && !informed;
        boolean unconfirmed = modeUnknown || session.status().state() != LinkStatus.State.UP;
        if (session.needsProbe()
                || (hasReached(silence, interval) && (!commandsPause || needsHeartbeat()))
                || (unconfirmed && hasReached(silence, INITIAL_PROBE_DELAY))) {
            return true;
        }
        for (PushModeListener listener : ownListeners) {
            if ((modeUnknown && listener.isQueriedAtConnect()) || hasReached(silence, listener.probeInterval())) {
                return true;
            }
        }
        return false;
    }

    /**
     * Returns how long the reader has been silent, counted from {@code pauseEnd} at the earliest. Some readers pause
     * their reading after each command, including a heartbeat. If that pause counted as silence, each heartbeat could
     * trigger the next one.
     */
    private Duration silenceSince(long pauseEnd) {
        return Duration.ofNanos(
                Math.min(session.idleTime().toNanos(), session.clock().nanoTime() - pauseEnd));
    }

    /**
     * Returns whether to send heartbeats to a reader that pauses its reading after each command. They are sent in two
     * cases:
     *
     * <ul>
     *   <li>The endpoint consumes pushed reads. It sends no other commands, so it would not notice a dead reader behind
     *       a working serial gateway.
     *   <li>The transport has no TCP keep-alive that would detect a dead connection.
     * </ul>
     *
     * <p>Otherwise no heartbeat is needed, because the endpoint notices a dead reader at its next command.
     */
    private boolean needsHeartbeat() {
        return !ownListeners.isEmpty() || !TRANSPORTS_WITH_KEEP_ALIVE.contains(session.transport());
    }

    /** Returns whether the silence has lasted as long as the limit. A limit of zero means no limit. */
    private static boolean hasReached(Duration silence, Duration limit) {
        return !limit.isZero() && silence.compareTo(limit) >= 0;
    }

    private void run() {
        try {
            // Check again whether a test request is due, because another endpoint may have sent one while runPoll was
            // waiting for the link or initializing the reader.
            reader.runPoll(() -> false, channel -> isProbeDue() && probe(channel));
            failures = 0;
        } catch (RfidException e) {
            LOG.debug("The heartbeat of {} failed: {}", session, e.getMessage());
            retryAt = session.clock().deadlineAfter(Backoff.delayAfter(++failures));
        } finally {
            running = false;
        }
    }

    private boolean probe(CommandChannel channel) {
        LOG.debug("Sending a heartbeat to {}", session);
        if (allListeners.isEmpty()) {
            reader.driver().ping(channel);
        } else {
            allListeners.inform(reader.driver().queryPushMode(channel), session.generation());
        }
        return true;
    }
}
