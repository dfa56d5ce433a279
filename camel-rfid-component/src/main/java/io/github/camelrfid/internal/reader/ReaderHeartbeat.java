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
     * The delay before the first test request on a new connection. A request can interrupt the reading of a reader that
     * pushes its reads. It is also often unnecessary, because a read arrives within this time and shows that the
     * connection works.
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
     * Returns whether a test request, an initialization or a cleanup of the reader is due. Such work normally waits
     * until the link is idle, which it is not during back pressure. There is one exception, for readers whose inventory
     * the host starts and stops (LLRP). Their cleanup also runs during back pressure, because the cleanup is what stops
     * the inventory.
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
        // Whether the reader is in push mode is normally queried again after each reconnect. A reader that stops
        // pushing for a while after every command is not asked again, because the query would cost reads.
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
     * Returns how long the reader has been silent. Some readers pause their reading after each command, and that pause
     * is not counted. Otherwise a heartbeat could be sent before the pause ends, and would itself start the next pause.
     */
    private Duration silenceSince(long pauseEnd) {
        return Duration.ofNanos(
                Math.min(session.idleTime().toNanos(), session.clock().nanoTime() - pauseEnd));
    }

    /**
     * Returns whether to send heartbeats to a reader on which each command, including a heartbeat, pauses the reading.
     * A consumer of pushed reads sends no commands, so it needs heartbeats to notice a dead reader behind a working
     * serial gateway. Other endpoints notice a dead reader at their next command, so they get heartbeats only on a
     * transport without TCP keep-alive.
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
            // runPoll first runs any initialization or cleanup that is due. isProbeDue is then checked again, because
            // another endpoint may have sent a heartbeat to the reader in the meantime.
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
