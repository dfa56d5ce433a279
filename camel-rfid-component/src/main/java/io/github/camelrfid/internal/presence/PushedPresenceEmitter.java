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
 * <p>A tag departs after its reader has been reading for long enough without seeing it. But a silent reader may have no
 * tags in its field, or may have failed. A period of silence therefore counts towards a departure only once the reader
 * shows that it still works, without having reconnected in between. The reader shows this by pushing a read, or by
 * answering a <em>probe</em>, which is a read-only request. Some readers stop reading for a while after a command, and
 * that pause never counts.
 */
final class PushedPresenceEmitter implements EventEmitter, PushModeListener {
    private static final Logger LOG = LoggerFactory.getLogger(PushedPresenceEmitter.class);

    /**
     * Added to the time after which a silent reader is sent a status request, to check that it still works. That time
     * is half of {@code departAfter}, so a tag should depart after two such checks. But the silence is measured with a
     * slight lag. Without this margin, two periods would add up to just under {@code departAfter}, and a third check
     * would be needed.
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
     * The most that one period without frames from the reader counts towards a tag's absence: half of
     * {@code departAfter}. The reader may have been down for part of that period, so one period alone must not make a
     * tag depart.
     */
    private final long maxSilenceNanos;

    /**
     * When the current period without reads began. That is normally when the reader last pushed a read or answered a
     * status request. If a command has paused the reader since then, it is the end of that pause, which can be in the
     * future.
     */
    private long silenceStart;

    /**
     * How long the reader had already been silent when a command paused it. This time counts towards a tag's departure
     * only once the reader shows that it still works, by pushing a read or answering a status request.
     */
    private long earlierSilenceNanos;

    private long confirmedGeneration;
    private long undisturbedUntil;
    /**
     * True if a command has used the link since the current period without reads began. A command can make the reader
     * stop reading, so the rest of this period must not count towards a tag's departure.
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
     * Runs periodically, and measures how long the reader has been silent without being sent a command. The measurement
     * ends at the first command. A reader may stop reading for seconds after a command, so the silence that follows
     * must not count towards a tag's departure.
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
     * Some readers stop reading for a while after a command. If the driver knows when reading resumes, this method
     * moves {@code silenceStart} to that time, so that the pause does not count towards a tag's absence.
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
     * Warns once if the reader waits so long before it pushes the same tag again (its hold-off) that a stationary tag
     * would depart. The adaptive rules tolerate a hold-off somewhat above {@code departAfter}, because they allow a new
     * tag a longer time without reads.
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
     * Records that the reader still works, and returns how long it has been reading since the previous call.
     *
     * @param byProbe true if the reader has answered a status request, and false if it has pushed a read. The request
     *     can itself pause the reader, so only the time up to the first traffic on the link then counts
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
     * Returns true, so that the reader's settings are queried as soon as it connects. One setting is how long the
     * reader waits before it pushes the same tag again, and a warning is logged if that is too long for
     * {@code departAfter}. The query cannot wait until the link is idle, because a reader that pushes constantly is
     * never idle.
     */
    @Override
    public boolean isQueriedAtConnect() {
        return true;
    }

    /**
     * Asks for an immediate probe (a request that checks that the reader is still reading) if the reader has present
     * tags and has been silent for half of {@code departAfter}. Those tags cannot depart without that check. The
     * silence is measured from the last pushed read or probe reply. The link's idle time would not do, because the
     * commands of other endpoints can keep the link busy.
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
