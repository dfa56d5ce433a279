package io.github.camelrfid.presence;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Measures one reader's reading time: the time for which the reader has actually been reading. Also holds the reader's
 * {@link Sighting}s in the order in which they will expire.
 */
final class ReadingClock {
    /**
     * Each reported round, and each call of {@link #tick}, adds at most {@code departAfter} divided by this number to
     * the reading time. A single long stall therefore cannot cause a departure.
     */
    private static final int MIN_REPORTS_TO_EXPIRE = 3;

    /**
     * If a reported time lies more than this before the previous reported time, the host's clock is assumed to have
     * been set back. A smaller step back is treated as a report that arrived out of order.
     */
    private static final Duration CLOCK_STEP_THRESHOLD = Duration.ofMinutes(1);

    /**
     * A value of this clock, shared by all reads that arrive between two consecutive updates of the clock. The later
     * update fills in the value, so a tag's absence is counted from the end of the interval in which the tag was read.
     */
    static final class Timestamp {
        private long nanos = Long.MAX_VALUE;
    }

    final String reader;
    private final Duration departAfter;
    private final Duration maxStep;
    private long recentMillis;
    private long nanos;
    private Timestamp timestamp = new Timestamp();
    private @Nullable Instant countedUntil;
    private @Nullable Sighting oldest;
    private @Nullable Sighting newest;

    ReadingClock(String reader, Duration departAfter) {
        this.reader = reader;
        this.departAfter = departAfter;
        this.maxStep = departAfter.dividedBy(MIN_REPORTS_TO_EXPIRE).plusNanos(1);
        this.recentMillis = departAfter.toMillis();
    }

    void onRound(Instant start, Instant end, Duration pollDelay) {
        Duration period = Duration.between(start, end).plus(pollDelay);
        recentMillis = Math.max(departAfter.toMillis(), period.toMillis() * MIN_REPORTS_TO_EXPIRE);
        advance(countedUntil == null ? start : countedUntil, end, min(period, maxStep));
    }

    void tick(Instant now) {
        advance(countedUntil == null ? now : countedUntil, now, maxStep);
    }

    void elapse(Duration readingTime) {
        countedUntil = null;
        nanos += min(readingTime, departAfter).toNanos();
        closeTimestamp();
    }

    void pause() {
        countedUntil = null;
    }

    private void advance(Instant from, Instant to, Duration atMost) {
        Duration passed = Duration.between(from, to);
        if (!passed.isNegative()) {
            nanos += min(passed, atMost).toNanos();
            countedUntil = to;
        } else if (passed.plus(CLOCK_STEP_THRESHOLD).isNegative()) {
            countedUntil = to;
        }
        closeTimestamp();
    }

    private void closeTimestamp() {
        timestamp.nanos = nanos;
        timestamp = new Timestamp();
    }

    private static Duration min(Duration one, Duration other) {
        return one.compareTo(other) < 0 ? one : other;
    }

    /**
     * Returns true if two read times are close enough for the RSSI values of those reads to be compared. The allowed
     * gap is {@code departAfter}, or three poll periods of this reader if that is longer.
     */
    boolean isRecent(long millis, long otherMillis) {
        return Math.abs(millis - otherMillis) <= recentMillis;
    }

    Duration unseenFor(Sighting sighting) {
        return Duration.ofNanos(Math.max(0, nanos - sighting.timestamp.nanos));
    }

    Timestamp timestamp() {
        return timestamp;
    }

    @Nullable
    Sighting oldest() {
        return oldest;
    }

    /** Returns the oldest sighting if it has not been refreshed for {@code departAfter}, and otherwise null. */
    @Nullable
    Sighting firstExpired() {
        return oldest != null && unseenFor(oldest).compareTo(departAfter) >= 0 ? oldest : null;
    }

    void add(Sighting sighting) {
        sighting.timestamp = timestamp;
        sighting.older = newest;
        sighting.newer = null;
        if (newest == null) {
            oldest = sighting;
        } else {
            newest.newer = sighting;
        }
        newest = sighting;
    }

    void refresh(Sighting sighting) {
        if (sighting.timestamp != timestamp) {
            remove(sighting);
            add(sighting);
        }
    }

    void remove(Sighting sighting) {
        if (sighting.older == null) {
            oldest = sighting.newer;
        } else {
            sighting.older.newer = sighting.newer;
        }
        if (sighting.newer == null) {
            newest = sighting.older;
        } else {
            sighting.newer.older = sighting.older;
        }
    }
}
