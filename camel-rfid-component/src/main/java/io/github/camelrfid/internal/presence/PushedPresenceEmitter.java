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
 * <p>A tag departs after its reader has been reading for {@code departAfter} without seeing it. A silent reader may be
 * reading an empty field, or may have failed. A period of silence therefore counts as reading time only after a
 * <em>confirmation</em> that the reader still works: a pushed read or a probe reply, on the same connection as the
 * previous confirmation. Some readers stop reading for a while after a command, and that pause never counts.
 */
final class PushedPresenceEmitter implements EventEmitter, PushModeListener {
    private static final Logger LOG = LoggerFactory.getLogger(PushedPresenceEmitter.class);

    /**
     * An extra wait before a probe. The silence is measured by the periodic task {@link #tick()}, so the measured value
     * lags behind. Without this margin, each silence would count as slightly less than half of {@code departAfter}, and
     * a departure would need a third probe.
     */
    private static final long TICK_MARGIN_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private static final Duration PROBE_NOW = Duration.ofMillis(1);

    private final PresenceGroup group;
    private final PresenceGroupMember member;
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
     * When the current silence began: at the last confirmation or, if a command was sent since then, at the end of the
     * reader's pause after that command. The time is in the future while that pause lasts.
     */
    private long silenceStart;

    /**
     * The silence that was measured between the last confirmation and a later command. It is added to the reading time
     * at the next confirmation.
     */
    private long earlierSilenceNanos;

    private long confirmedGeneration;
    private long undisturbedUntil;
    /**
     * True once a command has been sent or a frame has arrived during the current silence. {@code undisturbedUntil}
     * then stops advancing.
     */
    private boolean disturbed = true;

    private PushedPresenceEmitter(PresenceGroup group, PresenceGroupMember member, SharedThreads threads) {
        this.group = group;
        this.member = member;
        this.session = member.reader.session();
        this.driver = member.reader.driver();
        this.threads = threads;
        this.maxSilenceNanos = group.rules().departAfter().toNanos() / 2;
        this.silenceStart = member.nanoTime();
        this.undisturbedUntil = silenceStart;
    }

    static PushedPresenceEmitter start(PresenceGroup group, PresenceGroupMember member, SharedThreads threads) {
        PushedPresenceEmitter presence = new PushedPresenceEmitter(group, member, threads);
        member.reader.addPushModeListener(presence);
        threads.addTickTask(presence.tick);
        return presence;
    }

    /**
     * Runs periodically, and advances {@code undisturbedUntil} as long as the link has had no traffic since the silence
     * began. A reader may stop reading for seconds after any command, so the time after a command does not count until
     * the next confirmation.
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
     * Records a confirmation, and returns the reading time since the previous confirmation. A probe is itself a command
     * and can pause the reader, so only the silence up to the first traffic on the link counts.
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
     * Returns true, so that the reader's hold-off (the wait before it pushes the same tag again) can be checked against
     * {@code departAfter}. A reader that pushes constantly is never idle long enough to be probed later.
     */
    @Override
    public boolean isQueriedAtConnect() {
        return true;
    }

    /**
     * Requests an immediate probe if the reader has present tags and has been silent for half of {@code departAfter}.
     * Those tags cannot depart until the reader is confirmed to be reading. The silence is measured from the last
     * confirmation and not by the link's idle time, because replies to other endpoints' commands can keep the link from
     * ever being idle.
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
