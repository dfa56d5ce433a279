package io.github.camelrfid.presence;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** How long one reader has really been reading, and its traces in the order in which they will lapse. */
final class ReadingClock {
    /** No single report counts for more than this share of {@code departAfter}. */
    private static final int REPORTS_TO_LAPSE = 3;

    /** A time this far before the latest is no late report: the host's clock was set back. */
    private static final Duration SET_BACK = Duration.ofMinutes(1);

    /** The reading time of all reads between two reports. They count as made at the second, so it is set then. */
    static final class Stamp {
        private long nanos = Long.MAX_VALUE;
    }

    final String reader;
    private final Duration departAfter;
    private final Duration longestStep;
    private long recentMillis;
    private long nanos;
    private Stamp stamp = new Stamp();
    private @Nullable Instant countedUntil;
    private @Nullable Trace oldest;
    private @Nullable Trace newest;

    ReadingClock(String reader, Duration departAfter) {
        this.reader = reader;
        this.departAfter = departAfter;
        this.longestStep = departAfter.dividedBy(REPORTS_TO_LAPSE).plusNanos(1);
        this.recentMillis = departAfter.toMillis();
    }

    void round(Instant start, Instant end, Duration pollDelay) {
        Duration period = Duration.between(start, end).plus(pollDelay);
        recentMillis = Math.max(departAfter.toMillis(), period.toMillis() * REPORTS_TO_LAPSE);
        advance(countedUntil == null ? start : countedUntil, end, shorter(period, longestStep));
    }

    void tick(Instant now) {
        advance(countedUntil == null ? now : countedUntil, now, longestStep);
    }

    void elapse(Duration readingTime) {
        countedUntil = null;
        nanos += shorter(readingTime, departAfter).toNanos();
        closeStamp();
    }

    void pause() {
        countedUntil = null;
    }

    private void advance(Instant from, Instant to, Duration atMost) {
        Duration passed = Duration.between(from, to);
        if (!passed.isNegative()) {
            nanos += shorter(passed, atMost).toNanos();
            countedUntil = to;
        } else if (passed.plus(SET_BACK).isNegative()) {
            countedUntil = to;
        }
        closeStamp();
    }

    private void closeStamp() {
        stamp.nanos = nanos;
        stamp = new Stamp();
    }

    private static Duration shorter(Duration one, Duration other) {
        return one.compareTo(other) < 0 ? one : other;
    }

    /** Whether two times are near enough for this reader's signals to be compared. A slow poller gets longer. */
    boolean isRecent(long millis, long otherMillis) {
        return Math.abs(millis - otherMillis) <= recentMillis;
    }

    Duration unseenFor(Trace trace) {
        return Duration.ofNanos(Math.max(0, nanos - trace.stamp.nanos));
    }

    Stamp stamp() {
        return stamp;
    }

    @Nullable
    Trace oldest() {
        return oldest;
    }

    /** The oldest trace, if it has been unseen for {@code departAfter}. */
    @Nullable
    Trace lapsed() {
        return oldest != null && unseenFor(oldest).compareTo(departAfter) >= 0 ? oldest : null;
    }

    void add(Trace trace) {
        trace.stamp = stamp;
        trace.older = newest;
        trace.newer = null;
        if (newest == null) {
            oldest = trace;
        } else {
            newest.newer = trace;
        }
        newest = trace;
    }

    void refresh(Trace trace) {
        if (trace.stamp != stamp) {
            remove(trace);
            add(trace);
        }
    }

    void remove(Trace trace) {
        if (trace.older == null) {
            oldest = trace.newer;
        } else {
            trace.older.newer = trace.newer;
        }
        if (trace.newer == null) {
            newest = trace.older;
        } else {
            trace.newer.older = trace.older;
        }
    }
}
