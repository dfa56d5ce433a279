package io.github.camelrfid.internal.site;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.internal.delivery.Emitter;
import io.github.camelrfid.internal.delivery.Poll;
import io.github.camelrfid.internal.link.Threads;
import io.github.camelrfid.internal.reader.PushMode;
import io.github.camelrfid.internal.reader.PushWatcher;
import io.github.camelrfid.internal.session.Station;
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
 * a pushed read or a probe has proved the reader to be reading, on the same link as at the proof before.
 */
final class PushedPresence implements Emitter, PushWatcher {
    private static final Logger LOG = LoggerFactory.getLogger(PushedPresence.class);

    /** The ticks that measure a silence lag behind it. Without this margin, two silences would fall just short. */
    private static final long LAG_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private static final Duration AT_ONCE = Duration.ofMillis(1);

    private final Site site;
    private final Post post;
    private final Station station;
    private final Threads threads;
    private final Runnable tick = this::tick;
    private final AtomicBoolean warned = new AtomicBoolean();

    /** One silence counts for half of {@code departAfter} at most, as it may hide an outage that mended itself. */
    private final long longestSilenceNanos;

    private long provedAt = System.nanoTime();
    private long provedInEpoch;
    private long undisturbedUntil = provedAt;
    private boolean disturbed = true;

    private PushedPresence(Site site, Post post, Threads threads) {
        this.site = site;
        this.post = post;
        this.station = post.reader.station();
        this.threads = threads;
        this.longestSilenceNanos = site.rules().departAfter().toNanos() / 2;
    }

    static PushedPresence start(Site site, Post post, Threads threads) {
        PushedPresence presence = new PushedPresence(site, post, threads);
        post.reader.watchPushing(presence);
        threads.startTicking(presence.tick);
        return presence;
    }

    /** Any command may make a reader rest for seconds, so after one nothing counts until the next proof. */
    private void tick() {
        long now = System.nanoTime();
        long heard = station.lastHeard();
        boolean atRest = station.atRest();
        synchronized (this) {
            if (now - provedAt > 0) {
                disturbed |= !atRest || heard - provedAt > 0;
                undisturbedUntil = disturbed ? undisturbedUntil : now;
            }
        }
    }

    @Override
    public void pushed(List<TagEvent> reads, Output out) {
        report(reads, proved(false));
    }

    @Override
    public void learned(PushMode mode) {
        Duration readingTime = proved(true);
        if (mode.fault() != null) {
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
        long until = byProbe ? undisturbedUntil : disturbed ? provedAt : now;
        long nanos = provedInEpoch == station.epoch() ? Math.min(until - provedAt, longestSilenceNanos) : 0;
        provedAt = now;
        provedInEpoch = station.epoch();
        undisturbedUntil = now;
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
    public boolean eager() {
        return true;
    }

    /** Counted from the last proof, as the replies to others' commands keep a link from ever being quiet. */
    @Override
    public Duration patience() {
        return overdue() && isTaking() && site.awaitsAbsence(post) ? AT_ONCE : Duration.ZERO;
    }

    private synchronized boolean overdue() {
        return System.nanoTime() - provedAt >= longestSilenceNanos + LAG_NANOS;
    }

    @Override
    public synchronized void interrupted() {
        disturbed = true;
        undisturbedUntil = provedAt;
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
