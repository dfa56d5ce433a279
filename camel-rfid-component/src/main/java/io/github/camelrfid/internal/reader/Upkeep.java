package io.github.camelrfid.internal.reader;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.internal.link.Threads;
import io.github.camelrfid.internal.session.Backoff;
import io.github.camelrfid.internal.session.Conversation;
import io.github.camelrfid.internal.session.LinkStatus;
import io.github.camelrfid.internal.session.Station;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Looks after a reader while nobody talks to it: sets it up, tidies it, and probes it when it is quiet. */
final class Upkeep {
    private static final Logger LOG = LoggerFactory.getLogger(Upkeep.class);
    /** A command pauses a pushing reader, so a new link first gets this long to speak by itself. */
    private static final Duration FIRST_WORD = Duration.ofSeconds(1);

    private static final Set<String> TRANSPORTS_WITH_KEEP_ALIVE = Set.of("tcp", "listen");

    private final Reader<?> reader;
    private final Station station;
    private final Threads threads;
    private final Duration heartbeat;
    private final List<PushWatcher> watchers = new CopyOnWriteArrayList<>();
    private final PushWatchers allWatchers;
    private final AtomicBoolean busy = new AtomicBoolean();
    private final Runnable tick = this::tick;
    private volatile long notBefore = System.nanoTime();
    private int failures;

    Upkeep(Reader<?> reader, Threads threads, Duration heartbeat) {
        this.reader = reader;
        this.station = reader.station();
        this.threads = threads;
        this.heartbeat = heartbeat;
        this.allWatchers = PushWatchers.of(station);
    }

    void start() {
        threads.startTicking(tick);
    }

    void stop() {
        threads.stopTicking(tick);
        allWatchers.removeAll(watchers);
    }

    void add(PushWatcher watcher) {
        watchers.add(watcher);
        allWatchers.add(watcher);
    }

    private void tick() {
        if (!busy.get() && System.nanoTime() - notBefore >= 0 && station.atRest() && (reader.unprepared() || due())) {
            busy.set(true);
            threads.workers().execute(this::attend);
        }
    }

    private boolean due() {
        OptionalLong pauseEnd = reader.driver().commandPauseEnd();
        boolean commandsPause = pauseEnd.isPresent();
        Duration quiet = commandsPause ? quietSince(pauseEnd.getAsLong()) : station.quiet();
        // If commands pause the reader, its mode is not asked for again after a reconnect.
        boolean informed = commandsPause ? allWatchers.wereInformed() : allWatchers.wereInformedIn(station.epoch());
        boolean unasked = !watchers.isEmpty() && !informed;
        boolean unknown = unasked || station.status().state() != LinkStatus.State.UP;
        if (station.suspect()
                || (reached(quiet, heartbeat) && (!commandsPause || needsHeartbeat()))
                || (unknown && reached(quiet, FIRST_WORD))) {
            return true;
        }
        for (PushWatcher watcher : watchers) {
            if ((unasked && watcher.eager()) || reached(quiet, watcher.patience())) {
                return true;
            }
        }
        return false;
    }

    /** A paused reader is quiet because of the last command. Probing it before the pause ends would keep it paused. */
    private Duration quietSince(long pauseEnd) {
        return Duration.ofNanos(Math.min(station.quiet().toNanos(), System.nanoTime() - pauseEnd));
    }

    /**
     * A consumer of pushed reads has no other way to notice a dead reader behind a live serial gateway. Other endpoints
     * notice it at their next command, and TCP keep-alive finds a dead peer before that.
     */
    private boolean needsHeartbeat() {
        return !watchers.isEmpty() || !TRANSPORTS_WITH_KEEP_ALIVE.contains(station.transport());
    }

    private static boolean reached(Duration quiet, Duration limit) {
        return !limit.isZero() && quiet.compareTo(limit) >= 0;
    }

    private void attend() {
        try {
            // Setting up or tidying comes with any dialogue, and another endpoint may have probed meanwhile.
            reader.poll(() -> false, talk -> due() && check(talk));
            failures = 0;
        } catch (RfidException e) {
            LOG.debug("Looking after the {} failed: {}", station, e.getMessage());
            notBefore = System.nanoTime() + Backoff.after(++failures).toNanos();
        } finally {
            busy.set(false);
        }
    }

    private boolean check(Conversation talk) {
        if (allWatchers.isEmpty()) {
            reader.driver().ping(talk);
        } else {
            PushMode mode = reader.driver().pushMode(talk);
            allWatchers.inform(mode, station.epoch());
        }
        return true;
    }
}
