package io.github.camelrfid.presence;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A clock that runs only while one particular reader is reading. A tag's absence is measured on this clock, so that an
 * outage of the reader does not make tags depart. This class also holds a {@link Sighting} for each tag that the reader
 * has recently read, ordered by when the tag is due to be checked for departure.
 */
final class ReaderActiveTimeClock {
    /**
     * The minimum number of polls, or calls of {@link #tick}, that it takes for {@code departAfter} to pass on this
     * clock. Each of them advances the clock by a limited amount, so that a single long stall cannot make tags depart.
     */
    private static final int MIN_REPORTS_TO_EXPIRE = 3;

    /**
     * The threshold for detecting that the host's clock was set back. A poll or tick can have an earlier time than the
     * previous one. If the difference exceeds this threshold, the host's clock was set back. Otherwise the two calls
     * merely arrived out of order.
     */
    private static final Duration CLOCK_STEP_THRESHOLD = Duration.ofMinutes(1);

    /**
     * The time on this clock that is shared by all reads of one poll, or of one other period of reading. Its value is
     * set only when the clock advances at the end of that period. A tag's absence is therefore counted from the end of
     * the poll that read the tag.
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

    /** Records that the reader was reading at {@code millis}. If this clock was paused, the pause ends at that time. */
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
     * Returns how long the reader has been reading without seeing the tag of {@code sighting} in that sighting's zone.
     * The time is counted from the first advance of this clock after the tag's last read, such as the end of that poll.
     */
    long unseenNanos(Sighting sighting) {
        return Math.max(0, nanos - sighting.timestamp.nanos);
    }

    /**
     * Returns the time between a tag's previous read, which {@code sighting} holds, and its new read at {@code millis}.
     * Reader outages do not count, so the result is limited to the time that has passed on this clock. That limit is
     * raised by half of {@code departAfter}, because this clock does not yet include the current poll.
     */
    float gapSeconds(Sighting sighting, long millis) {
        float readingSeconds = (unseenNanos(sighting) + departAfter.toNanos() / 2f) / 1e9f;
        return Math.max(0, Math.min((millis - sighting.lastMillis) / 1e3f, readingSeconds));
    }

    /**
     * Returns true if the reader has had no significant outage between its last read of the tag in {@code sighting} and
     * the time {@code millis}.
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
     * Returns the sighting of a tag that is due to be checked for departure, or null if no tag is due. The caller must
     * then pass the sighting to {@link #remove} or {@link #postpone}, or it is returned again.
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
