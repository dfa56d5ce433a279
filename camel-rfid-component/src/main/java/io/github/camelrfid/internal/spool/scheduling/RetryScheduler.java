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
 * Schedules the retries of events that the route has failed to process. Each tag has its own queue of events, and a
 * queue waits for a retry when its first event has failed.
 *
 * <p>Each queue has its own exponential backoff. In addition, all queues that keep failing share a limit of about 20
 * retries a second. A destination that is down is therefore not flooded, however many tags are waiting. Successful
 * exchanges allow extra retries, so the rate rises as soon as the destination recovers.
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
     * Limits the rate of retries, like a token bucket whose tokens are nanoseconds. The bucket holds
     * {@code now - budgetSpentUntil}, so it refills as time passes. A rate-limited retry takes its tokens by adding
     * {@code RETRY_COST_NANOS} to this field.
     */
    private long budgetSpentUntil = -MAX_BUDGET_NANOS;

    private long yieldUntil;

    /**
     * Creates a scheduler. Retries may occupy half of the route's {@code maxExchanges} concurrent exchanges, but at
     * least one. Even if all retries hang, the remaining exchanges stay free for new events.
     */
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
     * Returns true while new events take priority over retries. If a retry runs for 2 s and then fails, for example,
     * new events have priority for the next 2 s. Retries that fail slowly therefore cannot use all of the route's time.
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
            return EventQueueOverflowIndex.NEVER;
        }
        return Math.min(
                firstDueNanos(recentlyFailed),
                applyRateLimit(Math.min(firstDueNanos(persistentlyFailing), overflowDue)));
    }

    /**
     * Returns true if the next retry is due now, and is for a queue that must first be loaded from disk. Queues are
     * moved to disk when memory is short.
     */
    boolean isOverflowNext(long overflowDue, long now) {
        return overflowDue < firstDueNanos(persistentlyFailing) && applyRateLimit(overflowDue) <= now;
    }

    private long applyRateLimit(long due) {
        return Math.max(due, budgetSpentUntil + RETRY_COST_NANOS);
    }

    private static long firstDueNanos(Queue<OrderingKeyQueue> queues) {
        OrderingKeyQueue first = queues.peek();
        return first == null ? EventQueueOverflowIndex.NEVER : first.nanos;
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
     * Frees memory by removing event queues that are waiting for a retry. Queues that keep failing are removed before
     * those that have only just failed. Within each kind, the queue whose retry is furthest away goes first.
     *
     * @param more returns true while more memory must be freed
     * @param onEvicted receives each removed queue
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
