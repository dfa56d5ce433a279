package io.github.camelrfid.internal.spool.scheduling;

import io.github.camelrfid.internal.concurrent.Backoff;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Schedules the retries of queues whose first event has failed.
 *
 * <p>Each queue has its own exponential backoff. Queues that keep failing also share a retry budget, which is refilled
 * by time and by successful exchanges. An unavailable destination therefore gets about 20 retries a second however many
 * tags are waiting, and the rate rises as soon as the destination recovers.
 */
final class RetryScheduler {
    private static final int UNLIMITED_RETRIES = 2;
    private static final int FAILURES_AT_MAX_BACKOFF = 8;
    private static final long RETRY_COST_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
    private static final long MAX_BUDGET_NANOS = 256 * RETRY_COST_NANOS;
    private static final Comparator<OrderingKeyQueue> BY_DUE_TIME = Comparator.comparingLong(queue -> queue.nanos);

    private final Queue<OrderingKeyQueue> recentlyFailed = new PriorityQueue<>(BY_DUE_TIME);
    private final Queue<OrderingKeyQueue> persistentlyFailing = new PriorityQueue<>(BY_DUE_TIME);
    private final int maxInFlight;
    private int inFlight;

    /**
     * The state of the rate limit for retries, which works like a token bucket whose tokens are nanoseconds. The bucket
     * holds {@code now - budgetSpentUntil}, so it refills as time passes. Each rate-limited retry adds
     * {@code RETRY_COST_NANOS} to this field.
     */
    private long budgetSpentUntil = -MAX_BUDGET_NANOS;

    private long yieldUntil;

    /** Limits retries to half of {@code maxExchanges}, so that retries that hang cannot block the other tags. */
    RetryScheduler(int maxExchanges) {
        this.maxInFlight = Math.max(1, maxExchanges / 2);
    }

    void onSuccess(OrderingKeyQueue queue, long now) {
        inFlight -= queue.failures > 0 ? 1 : 0;
        queue.failures = 0;
        budgetSpentUntil = Math.max(budgetSpentUntil - 2 * RETRY_COST_NANOS, now - MAX_BUDGET_NANOS);
    }

    void onFailure(OrderingKeyQueue queue, long now) {
        if (queue.failures > 0) {
            inFlight--;
            yieldUntil = Math.max(yieldUntil, now + (now - queue.nanos));
        }
        queue.failures = Math.min(queue.failures + 1, FAILURES_AT_MAX_BACKOFF);
        queue.nanos = now + Backoff.delayAfter(queue.failures + 1).toNanos();
        (queue.failures > UNLIMITED_RETRIES ? persistentlyFailing : recentlyFailed).add(queue);
    }

    /**
     * Returns true while events that have not been tried yet take priority over retries. After a retry fails, they take
     * priority for as long as that retry took, so that slow failures cannot use all of the route's time.
     */
    boolean isYielding(long now) {
        return now < yieldUntil;
    }

    /**
     * Returns when the next retry may start.
     *
     * @param overflowDue the time of the earliest retry among the queues that were moved to disk to save memory
     */
    long nextRetryNanos(long overflowDue) {
        if (inFlight >= maxInFlight) {
            return OverflowIndex.NEVER;
        }
        return Math.min(
                firstDueNanos(recentlyFailed),
                applyRateLimit(Math.min(firstDueNanos(persistentlyFailing), overflowDue)));
    }

    /** Returns true if a retry may start now, and its queue is one of those that were moved to disk to save memory. */
    boolean isOverflowNext(long overflowDue, long now) {
        return overflowDue < firstDueNanos(persistentlyFailing) && applyRateLimit(overflowDue) <= now;
    }

    private long applyRateLimit(long due) {
        return Math.max(due, budgetSpentUntil + RETRY_COST_NANOS);
    }

    private static long firstDueNanos(Queue<OrderingKeyQueue> queues) {
        OrderingKeyQueue first = queues.peek();
        return first == null ? OverflowIndex.NEVER : first.nanos;
    }

    /** Removes and returns the queue to retry. Must only be called once {@link #nextRetryNanos} has been reached. */
    OrderingKeyQueue take(long now) {
        inFlight++;
        if (applyRateLimit(firstDueNanos(persistentlyFailing)) > now) {
            return recentlyFailed.remove();
        }
        budgetSpentUntil = Math.max(budgetSpentUntil, now - MAX_BUDGET_NANOS) + RETRY_COST_NANOS;
        return persistentlyFailing.remove();
    }

    /**
     * Removes event queues that wait for a retry, to save memory, for as long as {@code more} returns true. Queues that
     * keep failing are removed first, starting with the queue whose retry is furthest away.
     */
    void evict(BooleanSupplier more, Consumer<OrderingKeyQueue> onEvicted) {
        for (Queue<OrderingKeyQueue> waiting : List.of(persistentlyFailing, recentlyFailed)) {
            List<OrderingKeyQueue> queues = new ArrayList<>(waiting);
            queues.sort(BY_DUE_TIME);
            while (!queues.isEmpty() && more.getAsBoolean()) {
                onEvicted.accept(queues.remove(queues.size() - 1));
            }
            waiting.clear();
            waiting.addAll(queues);
        }
    }

    /**
     * Schedules the retry of a queue that was moved to disk to save memory and has been loaded again. The queue's
     * failure count was not stored, so the queue gets the maximum backoff.
     */
    void restore(OrderingKeyQueue queue) {
        queue.failures = FAILURES_AT_MAX_BACKOFF;
        persistentlyFailing.add(queue);
    }
}
