package io.github.camelrfid.internal.presence;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.delivery.EventEmitter;
import io.github.camelrfid.internal.delivery.PollResult;
import io.github.camelrfid.internal.reader.Driver;
import io.github.camelrfid.internal.reader.PushModeListener;
import io.github.camelrfid.internal.reader.PushModeStatus;
import io.github.camelrfid.internal.session.ReaderSession;
import io.github.camelrfid.internal.text.TextUtils;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Emits presence events for a reader that pushes its reads.
 *
 * <p>A silent reader may see no tags or may have failed. Silence therefore counts as reading time only in retrospect,
 * after a <em>confirmation</em>: a pushed read or a probe reply that shows the reader is still reading, on the same
 * connection as the previous confirmation. The pause that some readers make after a command never counts.
 */
final class PushedPresenceEmitter implements EventEmitter, PushModeListener {
    private static final Logger LOG = LoggerFactory.getLogger(PushedPresenceEmitter.class);

    /**
     * Delays a probe until the ticks, which lag behind, have measured the full silence. Without this margin, two
     * silences would add up to slightly less than {@code departAfter}.
     */
    private static final long TICK_MARGIN_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private static final Duration PROBE_NOW = Duration.ofMillis(1);

    private final PresenceGroup group;
    private final GroupReader member;
    private final ReaderSession session;
    private final Driver driver;
    private final SharedThreads threads;
    private final Runnable tick = this::tick;
    private final AtomicBoolean warned = new AtomicBoolean();

    /**
     * One silence counts for at most half of {@code departAfter}, because it may hide an outage from which the reader
     * has recovered.
     */
    private final long maxSilenceNanos;

    /**
     * The start of the current silence: the last confirmation, or the end of the pause after a later command. It can be
     * in the future.
     */
    private long silenceStart;

    /**
     * The undisturbed silence since the last confirmation that preceded a command's pause. It counts at the next
     * confirmation.
     */
    private long earlierSilenceNanos;

    private long confirmedGeneration;
    private long undisturbedUntil;
    /**
     * True once a command or frame has disturbed the current silence. {@code undisturbedUntil} then stops advancing.
     */
    private boolean disturbed = true;

    private PushedPresenceEmitter(PresenceGroup group, GroupReader member, SharedThreads threads) {
        this.group = group;
        this.member = member;
        this.session = member.reader.session();
        this.driver = member.reader.driver();
        this.threads = threads;
        this.maxSilenceNanos = group.rules().departAfter().toNanos() / 2;
        this.silenceStart = member.nanoTime();
        this.undisturbedUntil = silenceStart;
    }

    static PushedPresenceEmitter start(PresenceGroup group, GroupReader member, SharedThreads threads) {
        PushedPresenceEmitter presence = new PushedPresenceEmitter(group, member, threads);
        member.reader.addPushModeListener(presence);
        threads.addTickTask(presence.tick);
        return presence;
    }

    /**
     * Extends the undisturbed silence. A reader may stop reading for seconds after any command, so the time after a
     * command does not count until the next confirmation.
     */
    private void tick() {
        long now = member.nanoTime();
        long lastFrameNanos = session.lastFrameNanos();
        boolean idle = session.isIdle();
        synchronized (this) {
            skipCommandPause();
            if (now - silenceStart > 0) {
                disturbed |= !idle || lastFrameNanos - silenceStart > 0;
                undisturbedUntil = disturbed ? undisturbedUntil : now;
            }
        }
    }

    /** Restarts the silence at the end of the pause after a command, if the driver knows when that pause ends. */
    private void skipCommandPause() {
        long pauseEnd = driver.commandPauseEnd().orElse(silenceStart);
        if (pauseEnd - silenceStart > 0) {
            earlierSilenceNanos += undisturbedUntil - silenceStart;
            silenceStart = pauseEnd;
            undisturbedUntil = pauseEnd;
            disturbed = false;
        }
    }

    @Override
    public void onPushedReads(List<TagEvent> reads, Output out) {
        report(reads, confirmReading(false));
    }

    @Override
    public void onPushMode(PushModeStatus mode) {
        Duration readingTime = confirmReading(true);
        if (mode.fault() != null || mode.paused() || member.radio.isOff()) {
            onReadingInterrupted();
            return;
        }
        report(List.of(), readingTime);
        Duration departAfter = group.rules().departAfter();
        if (mode.holdOff().compareTo(departAfter) >= 0 && !warned.getAndSet(true)) {
            LOG.warn(
                    "The {} pushes a tag again only after its hold-off of up to {}, but departAfter is {}, so a stationary"
                            + " tag will depart and arrive repeatedly. Raise departAfter to {} or more, shorten"
                            + " holdOffSeconds with setConfig, or poll with source=inventory",
                    member.reader,
                    TextUtils.format(mode.holdOff()),
                    TextUtils.format(departAfter),
                    TextUtils.format(mode.holdOff().multipliedBy(3)));
        }
    }

    /**
     * Records a confirmation, and returns the reading time since the previous confirmation. A probe is itself a
     * command, so it confirms only the undisturbed silence before it.
     */
    private synchronized Duration confirmReading(boolean byProbe) {
        long now = member.nanoTime();
        skipCommandPause();
        long nextStart = now - silenceStart > 0 ? now : silenceStart;
        long until = byProbe ? undisturbedUntil : disturbed ? silenceStart : nextStart;
        long silenceNanos = earlierSilenceNanos + (until - silenceStart);
        long nanos = confirmedGeneration == session.generation() ? Math.min(silenceNanos, maxSilenceNanos) : 0;
        silenceStart = nextStart;
        earlierSilenceNanos = 0;
        confirmedGeneration = session.generation();
        undisturbedUntil = nextStart;
        disturbed = false;
        return Duration.ofNanos(nanos);
    }

    private void report(List<TagEvent> reads, Duration readingTime) {
        Duration counted = isConsumerAccepting() ? readingTime : Duration.ZERO;
        group.update(
                member,
                reads,
                member.nanoTime(),
                tracker -> tracker.elapse(member.name(), counted, Instant.now()),
                member);
    }

    private boolean isConsumerAccepting() {
        return !member.target.suspended().getAsBoolean()
                && !member.target.buffer().isFull();
    }

    /**
     * Returns true, because a busy reader is never idle long enough to be probed, and its hold-off would stay unknown.
     */
    @Override
    public boolean isQueriedAtConnect() {
        return true;
    }

    /**
     * Requests a probe when a departure depends on it. The silence is measured from the last confirmation and not by
     * the link's idle time, because replies to other endpoints' commands can keep the link from ever being idle.
     */
    @Override
    public Duration probeInterval() {
        return isProbeDue() && isConsumerAccepting() && group.holdsTags(member) ? PROBE_NOW : Duration.ZERO;
    }

    private synchronized boolean isProbeDue() {
        return earlierSilenceNanos + (member.nanoTime() - silenceStart) >= maxSilenceNanos + TICK_MARGIN_NANOS;
    }

    @Override
    public synchronized void onReadingInterrupted() {
        skipCommandPause();
        earlierSilenceNanos = 0;
        disturbed = true;
        undisturbedUntil = silenceStart;
    }

    @Override
    public void onPoll(PollResult poll, Output out) {
        throw new IllegalStateException("A consumer with source=push does not poll");
    }

    @Override
    public void close(Output out) {
        threads.removeTickTask(tick);
        group.removeReader(member);
    }
}
