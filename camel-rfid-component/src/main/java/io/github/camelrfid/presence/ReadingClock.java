package io.github.camelrfid.presence;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** How long one reader has really been reading, and its traces in the order in which they will lapse. */
final class ReadingClock {
    /** No single report counts for more than this share of {@code departAfter}. */
    private static final int MIN_REPORTS_TO_EXPIRE = 3;

    /** A time this far before the latest is no late report: the host's clock was set back. */
    private static final Duration CLOCK_STEP_THRESHOLD = Duration.ofMinutes(1);

    /** The reading time of all reads between two reports. They count as made at the second, so it is set then. */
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

    /** Whether two times are near enough for this reader's signals to be compared. A slow poller gets longer. */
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

    /** The oldest trace, if it has been unseen for {@code departAfter}. */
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
