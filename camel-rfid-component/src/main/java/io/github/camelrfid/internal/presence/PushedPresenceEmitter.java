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
 * Presence for a reader that pushes. Silence may be an empty field or a dead reader, so time counts only in arrears: once
 * a pushed read or a probe has proved the reader to be reading, on the same link as at the proof before. The
 * pause that follows a command never counts.
 */
final class PushedPresenceEmitter implements EventEmitter, PushModeListener {
    private static final Logger LOG = LoggerFactory.getLogger(PushedPresenceEmitter.class);

    /** The ticks that measure a silence lag behind it. Without this margin, two silences would fall just short. */
    private static final long TICK_MARGIN_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private static final Duration PROBE_NOW = Duration.ofMillis(1);

    private final PresenceGroup group;
    private final GroupReader member;
    private final ReaderSession session;
    private final Driver driver;
    private final SharedThreads threads;
    private final Runnable tick = this::tick;
    private final AtomicBoolean warned = new AtomicBoolean();

    /** One silence counts for half of {@code departAfter} at most, as it may hide an outage that mended itself. */
    private final long maxSilenceNanos;

    /** The start of the current silence: the last proof, or the end of a later command's pause. It can be in the future. */
    private long silenceStart = System.nanoTime();

    /** The undisturbed silence between the last proof and the commands since. The next proof makes it count. */
    private long earlierSilenceNanos;

    private long confirmedGeneration;
    private long undisturbedUntil = silenceStart;
    private boolean disturbed = true;

    private PushedPresenceEmitter(PresenceGroup group, GroupReader member, SharedThreads threads) {
        this.group = group;
        this.member = member;
        this.session = member.reader.session();
        this.driver = member.reader.driver();
        this.threads = threads;
        this.maxSilenceNanos = group.rules().departAfter().toNanos() / 2;
    }

    static PushedPresenceEmitter start(PresenceGroup group, GroupReader member, SharedThreads threads) {
        PushedPresenceEmitter presence = new PushedPresenceEmitter(group, member, threads);
        member.reader.addPushModeListener(presence);
        threads.addTickTask(presence.tick);
        return presence;
    }

    /** Any command may make a reader rest for seconds, so after one nothing counts until the next proof. */
    private void tick() {
        long now = System.nanoTime();
        long heard = session.lastFrameNanos();
        boolean atRest = session.isIdle();
        synchronized (this) {
            skipCommandPause();
            if (now - silenceStart > 0) {
                disturbed |= !atRest || heard - silenceStart > 0;
                undisturbedUntil = disturbed ? undisturbedUntil : now;
            }
        }
    }

    /** Where the driver knows the end of a command's pause, the silence starts anew at that time. */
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
                    "The {} pushes a tag again only after its hold-off of up to {}, and departAfter is {}, so a tag that lies"
                            + " still will depart and arrive over and over. Raise departAfter to {} or more, shorten"
                            + " holdOffSeconds with setConfig, or poll with source=inventory",
                    member.reader,
                    TextUtils.format(mode.holdOff()),
                    TextUtils.format(departAfter),
                    TextUtils.format(mode.holdOff().multipliedBy(3)));
        }
    }

    /** The reading time since the proof before. A probe is itself a disturbance, and vouches for the silence up to it. */
    private synchronized Duration confirmReading(boolean byProbe) {
        long now = System.nanoTime();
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
                System.nanoTime(),
                tracker -> tracker.elapse(member.name(), counted, Instant.now()),
                member);
    }

    private boolean isConsumerAccepting() {
        return !member.target.suspended().getAsBoolean()
                && !member.target.buffer().isFull();
    }

    /** A busy reader is never quiet enough to be asked for its hold-off. */
    @Override
    public boolean isQueriedAtConnect() {
        return true;
    }

    /** Counted from the last proof, as the replies to others' commands keep a link from ever being quiet. */
    @Override
    public Duration probeInterval() {
        return isProbeDue() && isConsumerAccepting() && group.holdsTags(member) ? PROBE_NOW : Duration.ZERO;
    }

    private synchronized boolean isProbeDue() {
        return earlierSilenceNanos + (System.nanoTime() - silenceStart) >= maxSilenceNanos + TICK_MARGIN_NANOS;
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
