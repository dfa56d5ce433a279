package io.github.camelrfid.internal.site;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.internal.delivery.Emitter;
import io.github.camelrfid.internal.delivery.Poll;
import io.github.camelrfid.internal.link.Threads;
import io.github.camelrfid.internal.reader.Driver;
import io.github.camelrfid.internal.reader.PushModeListener;
import io.github.camelrfid.internal.reader.PushModeStatus;
import io.github.camelrfid.internal.session.ReaderSession;
import io.github.camelrfid.internal.text.Texts;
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
final class PushedPresence implements Emitter, PushModeListener {
    private static final Logger LOG = LoggerFactory.getLogger(PushedPresence.class);

    /** The ticks that measure a silence lag behind it. Without this margin, two silences would fall just short. */
    private static final long LAG_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private static final Duration AT_ONCE = Duration.ofMillis(1);

    private final Site site;
    private final Post post;
    private final ReaderSession session;
    private final Driver driver;
    private final Threads threads;
    private final Runnable tick = this::tick;
    private final AtomicBoolean warned = new AtomicBoolean();

    /** One silence counts for half of {@code departAfter} at most, as it may hide an outage that mended itself. */
    private final long longestSilenceNanos;

    /** The start of the current silence: the last proof, or the end of a later command's pause. It can be in the future. */
    private long silenceStart = System.nanoTime();

    /** The undisturbed silence between the last proof and the commands since. The next proof makes it count. */
    private long earlierSilenceNanos;

    private long provedInEpoch;
    private long undisturbedUntil = silenceStart;
    private boolean disturbed = true;

    private PushedPresence(Site site, Post post, Threads threads) {
        this.site = site;
        this.post = post;
        this.session = post.reader.session();
        this.driver = post.reader.driver();
        this.threads = threads;
        this.longestSilenceNanos = site.rules().departAfter().toNanos() / 2;
    }

    static PushedPresence start(Site site, Post post, Threads threads) {
        PushedPresence presence = new PushedPresence(site, post, threads);
        post.reader.addPushModeListener(presence);
        threads.startTicking(presence.tick);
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
    public void pushed(List<TagEvent> reads, Output out) {
        report(reads, proved(false));
    }

    @Override
    public void onPushMode(PushModeStatus mode) {
        Duration readingTime = proved(true);
        if (mode.fault() != null || mode.paused() || post.radio.isOff()) {
            interrupted();
            return;
        }
        report(List.of(), readingTime);
        Duration departAfter = site.rules().departAfter();
        if (mode.holdOff().compareTo(departAfter) >= 0 && !warned.getAndSet(true)) {
            LOG.warn(
                    "The {} pushes a tag again only after its hold-off of up to {}, and departAfter is {}, so a tag that lies"
                            + " still will depart and arrive over and over. Raise departAfter to {} or more, shorten"
                            + " holdOffSeconds with setConfig, or poll with source=inventory",
                    post.reader,
                    Texts.of(mode.holdOff()),
                    Texts.of(departAfter),
                    Texts.of(mode.holdOff().multipliedBy(3)));
        }
    }

    /** The reading time since the proof before. A probe is itself a disturbance, and vouches for the silence up to it. */
    private synchronized Duration proved(boolean byProbe) {
        long now = System.nanoTime();
        skipCommandPause();
        long nextStart = now - silenceStart > 0 ? now : silenceStart;
        long until = byProbe ? undisturbedUntil : disturbed ? silenceStart : nextStart;
        long silenceNanos = earlierSilenceNanos + (until - silenceStart);
        long nanos = provedInEpoch == session.generation() ? Math.min(silenceNanos, longestSilenceNanos) : 0;
        silenceStart = nextStart;
        earlierSilenceNanos = 0;
        provedInEpoch = session.generation();
        undisturbedUntil = nextStart;
        disturbed = false;
        return Duration.ofNanos(nanos);
    }

    private void report(List<TagEvent> reads, Duration readingTime) {
        Duration counted = isTaking() ? readingTime : Duration.ZERO;
        site.report(
                post, reads, System.nanoTime(), tracker -> tracker.elapse(post.name(), counted, Instant.now()), post);
    }

    private boolean isTaking() {
        return !post.recipient.suspended().getAsBoolean()
                && !post.recipient.outbox().full();
    }

    /** A busy reader is never quiet enough to be asked for its hold-off. */
    @Override
    public boolean isQueriedAtConnect() {
        return true;
    }

    /** Counted from the last proof, as the replies to others' commands keep a link from ever being quiet. */
    @Override
    public Duration probeInterval() {
        return overdue() && isTaking() && site.awaitsAbsence(post) ? AT_ONCE : Duration.ZERO;
    }

    private synchronized boolean overdue() {
        return earlierSilenceNanos + (System.nanoTime() - silenceStart) >= longestSilenceNanos + LAG_NANOS;
    }

    @Override
    public synchronized void interrupted() {
        skipCommandPause();
        earlierSilenceNanos = 0;
        disturbed = true;
        undisturbedUntil = silenceStart;
    }

    @Override
    public void polled(Poll poll, Output out) {
        throw new IllegalStateException("A consumer with source=push does not poll");
    }

    @Override
    public void close(Output out) {
        threads.stopTicking(tick);
        site.leave(post);
    }
}
