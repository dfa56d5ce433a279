package io.github.camelrfid.internal.spool.scheduling;

import io.github.camelrfid.internal.concurrent.Backoff;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * Slows delivery down while the route's destination is unavailable. Without this, the destination would get one request
 * for every tag that has events waiting.
 *
 * <p>An outage is either reported by the route, or suspected because the events of many tags fail in a row. During an
 * outage, only one exchange with new events runs at a time. Retries of individual failed events are limited separately,
 * by {@link RetryScheduler}.
 */
final class OutageBackoff {
    private static final int FAILED_TAGS_OF_SUSPECTED_OUTAGE = 8;

    /**
     * The longest pause in delivery during a suspected outage. An outage is suspected when the events of many tags fail
     * in a row. The pause is short, because the destination may be working and may have rejected only those events.
     */
    private static final long MAX_SUSPECTED_DELAY_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final boolean suspectsOutages;
    private int reportedFailures;
    private int failedTags;
    private long pausedUntil;
    private long newEventsPausedUntil;

    OutageBackoff(boolean suspectsOutages) {
        this.suspectsOutages = suspectsOutages;
    }

    boolean isOutage() {
        return reportedFailures > 0 || failedTags >= FAILED_TAGS_OF_SUSPECTED_OUTAGE;
    }

    /** Returns the time before which no exchange may start. */
    long pausedUntil() {
        return pausedUntil;
    }

    /**
     * Returns the time until which the first delivery of new events is paused. Retries of individual failed events
     * continue during this pause.
     *
     * @param inFlight the number of running exchanges, not counting those retries
     */
    long newEventsPausedUntil(int inFlight) {
        return inFlight > 0 && isOutage() ? EventQueueOverflowIndex.NEVER : newEventsPausedUntil;
    }

    /**
     * Records that an exchange has succeeded, and resets the failure counts. If the route has reported an outage, the
     * current pause is not cut short: the successful exchange may have started before the destination went down.
     */
    void onSuccess() {
        reportedFailures = 0;
        failedTags = 0;
        newEventsPausedUntil = 0;
    }

    void onReportedOutage(Duration retryAfter, long now) {
        // Several concurrent exchanges can report the same outage. Only the first of them counts as a failure and
        // starts a longer pause.
        if (now >= pausedUntil) {
            pausedUntil = now + delayNanos(++reportedFailures);
        }
        pausedUntil = Math.max(pausedUntil, now + retryAfter.toNanos());
    }

    /** Delays the retry of a whole batch. */
    void onBatchFailed(long now) {
        newEventsPausedUntil = now + delayNanos(1);
    }

    /**
     * Records that an event has failed for the first time, alone in its exchange. If the events of many tags fail in a
     * row, the destination is probably down, so the delivery of new events is paused.
     */
    void onTagFailed(long now) {
        if (suspectsOutages && ++failedTags >= FAILED_TAGS_OF_SUSPECTED_OUTAGE) {
            newEventsPausedUntil = now
                    + Math.min(MAX_SUSPECTED_DELAY_NANOS, delayNanos(failedTags - FAILED_TAGS_OF_SUSPECTED_OUTAGE + 1));
        }
    }

    private static long delayNanos(int failures) {
        return Backoff.delayAfter(failures + 1).toNanos();
    }
}
