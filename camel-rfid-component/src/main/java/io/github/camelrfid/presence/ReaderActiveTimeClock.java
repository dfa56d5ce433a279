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
     * It takes at least this many polls, or calls of {@link #tick}, for {@code departAfter} to pass on this clock. Each
     * one advances the clock by at most {@code departAfter} divided by this number. A single long stall therefore
     * cannot make tags depart.
     */
    private static final int MIN_REPORTS_TO_EXPIRE = 3;

    /**
     * A poll or tick that is more than this much earlier than the previous one means that the host's clock was set
     * back. A smaller step backwards means only that the two calls arrived out of order.
     */
    private static final Duration CLOCK_STEP_THRESHOLD = Duration.ofMinutes(1);

    /**
     * The time on this clock at which one poll, or another period of reading, ended. All reads of that poll share one
     * instance, whose value is filled in when the poll ends. A tag's absence is therefore counted from the end of the
     * poll that last read the tag.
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
     * Returns how long the reader has been reading without seeing the sighting's tag in the sighting's zone. For a
     * polled reader, the time counts from the end of the poll that last read the tag.
     */
    long unseenNanos(Sighting sighting) {
        return Math.max(0, nanos - sighting.timestamp.nanos);
    }

    /**
     * Returns the time between a tag's previous read, which {@code sighting} holds, and its new read at {@code millis}.
     * To leave out reader outages, the result is capped at the time that has passed on this clock, plus half of
     * {@code departAfter}. The extra time stands for the current poll, which this clock has not yet counted.
     */
    float gapSeconds(Sighting sighting, long millis) {
        float readingSeconds = (unseenNanos(sighting) + departAfter.toNanos() / 2f) / 1e9f;
        return Math.max(0, Math.min((millis - sighting.lastMillis) / 1e3f, readingSeconds));
    }

    /**
     * Returns true if the reader has kept reading from the last read in {@code sighting} until {@code millis}. Short
     * outages are ignored.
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
