package io.github.camelrfid.presence;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A clock that runs only while one reader is actually reading, so that an outage does not make tags depart. It also
 * holds the reader's latest reads of each tag, ordered by when the tag will have gone unread for too long.
 */
final class ReaderActiveTimeClock {
    /**
     * One poll, or one call of {@link #tick}, advances this clock by at most {@code departAfter} divided by this
     * number. A single long stall therefore cannot cause a departure.
     */
    private static final int MIN_REPORTS_TO_EXPIRE = 3;

    /**
     * If a reported time lies more than this before the previous reported time, the host's clock is assumed to have
     * been set back. A smaller step back is treated as a report that arrived out of order.
     */
    private static final Duration CLOCK_STEP_THRESHOLD = Duration.ofMinutes(1);

    /**
     * The time of a read on this clock. The clock advances in steps, such as one step for each poll, and all reads
     * between two steps share one instance. The value is set at the next step, so a tag's absence is counted from the
     * end of the poll that read the tag.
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
    private final SightingExpiryQueue sightings;
    private boolean isPaused;
    private long resumedMillis = Long.MIN_VALUE;

    ReaderActiveTimeClock(String reader, Duration departAfter) {
        this.reader = reader;
        this.departAfter = departAfter;
        this.maxStep = departAfter.dividedBy(MIN_REPORTS_TO_EXPIRE).plusNanos(1);
        this.recentMillis = departAfter.toMillis();
        this.sightings = new SightingExpiryQueue(departAfter.toNanos());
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
        isPaused = true;
    }

    /** Ends a pause, because the reader was reported to be reading at {@code millis}. */
    void onReport(long millis) {
        if (isPaused) {
            isPaused = false;
            resumedMillis = millis;
        }
    }

    /** Returns true if the reader is paused, or was paused at some time after {@code millis}. */
    boolean wasPausedSince(long millis) {
        return isPaused || resumedMillis > millis;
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

    /**
     * Returns how long the reader has been reading without seeing the tag in the zone of {@code sighting}. The time is
     * counted from the end of the poll, or other reported period, that contained the last read.
     */
    long unseenNanos(Sighting sighting) {
        return Math.max(0, nanos - sighting.timestamp.nanos);
    }

    /**
     * Returns the time between the last read in {@code sighting} and a new read at {@code millis}, excluding reader
     * outages. This clock does not yet include the poll that is in progress, so up to half of {@code departAfter} is
     * allowed for that poll.
     */
    float gapSeconds(Sighting sighting, long millis) {
        float readingSeconds = (unseenNanos(sighting) + departAfter.toNanos() / 2f) / 1e9f;
        return Math.max(0, Math.min((millis - sighting.lastMillis) / 1e3f, readingSeconds));
    }

    /**
     * Returns true if the reader has been reading for nearly all the time since it last read the tag of
     * {@code sighting}.
     */
    boolean hasKeptReading(Sighting sighting, long millis) {
        long readUntilMillis = sighting.lastMillis + unseenNanos(sighting) / 1_000_000;
        return !isPaused && millis - readUntilMillis <= recentMillis;
    }

    Timestamp timestamp() {
        return timestamp;
    }

    @Nullable
    Sighting anySighting() {
        return sightings.any();
    }

    /**
     * Returns the recent reads of a tag that may have gone unread for too long, or null if there is no such tag. The
     * caller must remove the result from this clock, or postpone its next check.
     */
    @Nullable
    Sighting firstDue() {
        return sightings.firstDue(nanos);
    }

    void add(Sighting sighting) {
        sighting.timestamp = timestamp;
        sighting.isSilent = false;
        sightings.onRead(sighting);
    }

    void refresh(Sighting sighting) {
        if (sighting.timestamp != timestamp) {
            add(sighting);
        }
    }

    void postpone(Sighting sighting, long byNanos) {
        sightings.postpone(sighting, nanos + byNanos);
    }

    void remove(Sighting sighting) {
        sightings.remove(sighting);
    }
}
