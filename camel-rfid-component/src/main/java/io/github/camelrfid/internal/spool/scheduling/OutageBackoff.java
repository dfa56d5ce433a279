package io.github.camelrfid.internal.spool.scheduling;

import io.github.camelrfid.internal.concurrent.Backoff;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * Slows delivery down while the route's destination is unavailable, so that the destination does not get a request for
 * every waiting tag. An outage is either reported by the route, or suspected because the events of many tags fail in a
 * row. During an outage, only one new exchange runs at a time. Retries of single failed events are not counted here,
 * because {@link RetryScheduler} limits them.
 */
final class OutageBackoff {
    private static final int FAILED_TAGS_OF_SUSPECTED_OUTAGE = 8;

    /**
     * The longest pause in delivery when the events of many tags have failed in a row, but the route has not reported
     * an outage. The pause is short, because the route's destination may be working and may have rejected only those
     * events.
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
     * Returns the time until which no event may get its first delivery attempt. This pause does not apply to retries of
     * single failed events.
     *
     * @param inFlight the number of running exchanges, not counting such retries
     */
    long newEventsPausedUntil(int inFlight) {
        return inFlight > 0 && isOutage() ? OverflowIndex.NEVER : newEventsPausedUntil;
    }

    /**
     * Records that an exchange has succeeded, which ends the outage. A pause that began because the route reported the
     * outage still runs to its end, because the successful exchange may have started before the destination failed.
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
     * Records the first failure of an event that was delivered in an exchange of its own. If the events of many tags
     * fail in a row, the destination is probably down, and the delivery of new events is paused.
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
