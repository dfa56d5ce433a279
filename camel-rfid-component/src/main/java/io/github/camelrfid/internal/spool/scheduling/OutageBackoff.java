package io.github.camelrfid.internal.spool.scheduling;

import io.github.camelrfid.internal.concurrent.Backoff;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * Slows delivery down while the destination is unavailable, so that the destination does not get a request for every
 * waiting tag. An outage is either reported by the route, or suspected because the events of many tags fail in a row.
 * During an outage, only one exchange runs at a time. The exception is the retries of events that have failed in an
 * exchange of their own, which {@link RetryScheduler} limits.
 */
final class OutageBackoff {
    private static final int FAILED_TAGS_OF_SUSPECTED_OUTAGE = 8;

    /**
     * The longest pause during an outage that is only suspected. It is short, because the destination may be working
     * and may only have refused the events that failed.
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
     * Returns the time before which no exchange may start, except to retry an event that has failed in an exchange of
     * its own.
     *
     * @param inFlight the number of running exchanges, not counting such retries
     */
    long newEventsPausedUntil(int inFlight) {
        return inFlight > 0 && isOutage() ? OverflowIndex.NEVER : newEventsPausedUntil;
    }

    /**
     * Ends the outage, because an exchange has succeeded. A pause after an outage that the route reported still runs to
     * its end, because the successful exchange may have started before that report.
     */
    void onSuccess() {
        reportedFailures = 0;
        failedTags = 0;
        newEventsPausedUntil = 0;
    }

    void onReportedOutage(Duration retryAfter, long now) {
        // Exchanges that were in flight together count as one failure.
        if (now >= pausedUntil) {
            pausedUntil = now + delayNanos(++reportedFailures);
        }
        pausedUntil = Math.max(pausedUntil, now + retryAfter.toNanos());
    }

    /** Delays the retry of a whole batch. */
    void onBatchFailed(long now) {
        newEventsPausedUntil = now + delayNanos(1);
    }

    /** Records the first failure of an event in an exchange of its own. */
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
