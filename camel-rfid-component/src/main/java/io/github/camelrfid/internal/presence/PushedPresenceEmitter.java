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
 * <p>A tag departs when its reader has been reading for long enough without seeing it. A reader that sends nothing may
 * have an empty field, but it may also have failed. Its silence therefore counts towards a departure only after the
 * reader has shown that it still works. The reader shows this by pushing a read, or by answering a status request (a
 * <em>probe</em>).
 *
 * <p>The silence does not count if the reader has reconnected in the meantime. Some readers stop reading for a while
 * after a command, and that pause does not count either.
 */
final class PushedPresenceEmitter implements EventEmitter, PushModeListener {
    private static final Logger LOG = LoggerFactory.getLogger(PushedPresenceEmitter.class);

    /**
     * Extra time to wait before a silent reader is sent a status request. For example, with {@code departAfter=3s}, a
     * request is due after each 1.5 s of silence, so a tag should depart at the second request. But silence is measured
     * only at timer ticks, so the two periods would add up to just under 3 s. Without this margin, the tag would depart
     * only at the third request.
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
     * The most that one period of silence can count towards a tag's departure: half of {@code departAfter}. The reader
     * may have been down for part of a silent period, so one such period alone must not make a tag depart.
     */
    private final long maxSilenceNanos;

    /**
     * The time at which the reader's current silence began. Normally this is the time of its last pushed read, or of
     * its last reply to a status request. Some readers stop reading for a while after a command. The silence then
     * begins when that pause ends, so this time can be in the future.
     */
    private long silenceStart;

    /**
     * How long the reader had been silent before a command paused its reading. For example, a reader is silent for 1 s,
     * pauses for 2 s, and is silent for another 0.5 s. This field holds the 1 s, and the total silence is 1.5 s.
     */
    private long earlierSilenceNanos;

    private long confirmedGeneration;
    private long undisturbedUntil;
    /**
     * True if a command has been sent since {@link #silenceStart}. A command can make the reader stop reading, so the
     * silence after a command must not count towards a tag's departure.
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
     * Runs periodically, and measures how long the reader has been silent. The measurement stops as soon as a command
     * is sent. A reader may stop reading for seconds after a command, so the silence that follows must not count
     * towards a tag's departure.
     */
    private void tick() {
        long now = member.nanoTime();
        long lastReplyNanos = session.lastReplyNanos();
        boolean idle = session.isIdle();
        synchronized (this) {
            skipCommandPause();
            if (now - silenceStart > 0) {
                disturbed |= !idle || lastReplyNanos - silenceStart > 0;
                undisturbedUntil = disturbed ? undisturbedUntil : now;
            }
        }
    }

    /**
     * Moves {@code silenceStart} to the end of the reader's pause. Some readers pause their reading after a command,
     * and that time must not count towards a tag's departure. This method does nothing if the driver knows of no such
     * pause.
     */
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
        warnOfLongHoldOff(mode.holdOff());
    }

    /**
     * Warns once if the reader's hold-off is so long that a stationary tag would seem to depart. The hold-off is the
     * time that the reader waits before it pushes the same tag again.
     *
     * <p>The warning requires a hold-off of at least {@code departAfter}. The adaptive rules tolerate a somewhat longer
     * hold-off, because they allow a new tag a longer time without reads. The hold-off must therefore also be at least
     * a quarter of {@code maxDepartAfter}.
     */
    private void warnOfLongHoldOff(Duration holdOff) {
        Duration departAfter = group.rules().departAfter();
        if (holdOff.compareTo(departAfter) >= 0
                && holdOff.multipliedBy(4).compareTo(group.rules().maxDepartAfter()) >= 0
                && !warned.getAndSet(true)) {
            LOG.warn(
                    "The {} pushes a tag again only after its hold-off of up to {}, but departAfter is {}, so a stationary"
                            + " tag will depart and arrive repeatedly. Raise departAfter to {} or more, shorten"
                            + " holdOffSeconds with setConfig, or poll with source=inventory",
                    member.reader,
                    TextUtils.format(holdOff),
                    TextUtils.format(departAfter),
                    TextUtils.format(holdOff.multipliedBy(3)));
        }
    }

    /**
     * Records that the reader still works. Returns how much of the time since the previous call counts towards a tag's
     * departure.
     *
     * @param byProbe true if the reader has answered a status request, and false if it has pushed a read. A status
     *     request can make the reader stop reading, so only the time before the request counts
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
        boolean accepting = isConsumerAccepting();
        group.update(
                member,
                reads,
                member.nanoTime(),
                accepting ? tracker -> tracker.elapse(member.name(), readingTime, Instant.now()) : null,
                member);
        if (!accepting) {
            group.pause(member);
        }
    }

    private boolean isConsumerAccepting() {
        return !member.target.suspended().getAsBoolean()
                && !member.target.buffer().isFull()
                && !group.isFull();
    }

    /**
     * Returns true, so that the reader's settings are queried as soon as it connects. The settings are needed to warn
     * if the reader repeats its reads too rarely for {@code departAfter}. A query that waited for an idle link might
     * never be sent, because a reader can push reads constantly.
     */
    @Override
    public boolean isQueriedAtConnect() {
        return true;
    }

    /**
     * Returns the silence after which the reader is sent a status request (a probe), or zero if no probe is needed. A
     * probe is needed at once if the reader has present tags and has been silent for half of {@code departAfter}. Those
     * tags can depart only after the reader has shown that it still works.
     *
     * <p>The reader counts as silent until it pushes a read or answers a probe. Replies to other commands do not count.
     * Otherwise, frequent commands from other endpoints could postpone the probe forever.
     */
    @Override
    public Duration probeInterval() {
        return isProbeDue() && isConsumerAccepting() && group.holdsTags(member) ? PROBE_NOW : Duration.ZERO;
    }

    private synchronized boolean isProbeDue() {
        return earlierSilenceNanos + (member.nanoTime() - silenceStart) >= maxSilenceNanos + TICK_MARGIN_NANOS;
    }

    @Override
    public void onReadingInterrupted() {
        discardSilence();
        group.pause(member);
    }

    private synchronized void discardSilence() {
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
