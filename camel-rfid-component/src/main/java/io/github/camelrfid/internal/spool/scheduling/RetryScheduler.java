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
 * The lanes that await a retry. Each backs off by itself. Those that keep failing also share an allowance, which time and
 * successes fill: a dead sink is asked some 20 times a second however many tags wait, and its recovery is found at once.
 */
final class RetryScheduler {
    private static final int UNLIMITED_RETRIES = 2;
    private static final int FAILURES_AT_MAX_BACKOFF = 8;
    private static final long RETRY_COST_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
    private static final long MAX_BUDGET_NANOS = 256 * RETRY_COST_NANOS;
    private static final Comparator<KeyQueue> BY_DUE_TIME = Comparator.comparingLong(queue -> queue.nanos);

    private final Queue<KeyQueue> recentlyFailed = new PriorityQueue<>(BY_DUE_TIME);
    private final Queue<KeyQueue> persistentlyFailing = new PriorityQueue<>(BY_DUE_TIME);
    private final int maxInFlight;
    private int inFlight;

    /** The allowance is the time since then. */
    private long budgetSpentUntil = -MAX_BUDGET_NANOS;

    private long yieldUntil;

    /** Retries that hang leave half of the exchanges to other tags. */
    RetryScheduler(int maxExchanges) {
        this.maxInFlight = Math.max(1, maxExchanges / 2);
    }

    void onSuccess(KeyQueue queue, long now) {
        inFlight -= queue.failures > 0 ? 1 : 0;
        queue.failures = 0;
        budgetSpentUntil = Math.max(budgetSpentUntil - 2 * RETRY_COST_NANOS, now - MAX_BUDGET_NANOS);
    }

    void onFailure(KeyQueue queue, long now) {
        if (queue.failures > 0) {
            inFlight--;
            yieldUntil = Math.max(yieldUntil, now + (now - queue.nanos));
        }
        queue.failures = Math.min(queue.failures + 1, FAILURES_AT_MAX_BACKOFF);
        queue.nanos = now + Backoff.delayAfter(queue.failures + 1).toNanos();
        (queue.failures > UNLIMITED_RETRIES ? persistentlyFailing : recentlyFailed).add(queue);
    }

    /** Other tags go first for as long as a failed retry has taken, or slow failures could take all of the route's time. */
    boolean isYielding(long now) {
        return now < yieldUntil;
    }

    /** When the next may start, among these and a lane that is kept elsewhere and due at the given time. */
    long nextRetryNanos(long otherDue) {
        if (inFlight >= maxInFlight) {
            return OverflowIndex.NEVER;
        }
        return Math.min(
                firstDueNanos(recentlyFailed), applyRateLimit(Math.min(firstDueNanos(persistentlyFailing), otherDue)));
    }

    /** Whether a lane that is kept elsewhere, and due at the given time, is the one to start now. */
    boolean isOverflowNext(long otherDue, long now) {
        return otherDue < firstDueNanos(persistentlyFailing) && applyRateLimit(otherDue) <= now;
    }

    private long applyRateLimit(long due) {
        return Math.max(due, budgetSpentUntil + RETRY_COST_NANOS);
    }

    private static long firstDueNanos(Queue<KeyQueue> lanes) {
        KeyQueue first = lanes.peek();
        return first == null ? OverflowIndex.NEVER : first.nanos;
    }

    /** Only when {@link #nextRetryNanos} has come. */
    KeyQueue take(long now) {
        inFlight++;
        if (applyRateLimit(firstDueNanos(persistentlyFailing)) > now) {
            return recentlyFailed.remove();
        }
        budgetSpentUntil = Math.max(budgetSpentUntil, now - MAX_BUDGET_NANOS) + RETRY_COST_NANOS;
        return persistentlyFailing.remove();
    }

    /** Gives up lanes for as long as asked, those first that have the longest to wait. */
    void evict(BooleanSupplier more, Consumer<KeyQueue> taker) {
        for (Queue<KeyQueue> queue : List.of(persistentlyFailing, recentlyFailed)) {
            List<KeyQueue> lanes = new ArrayList<>(queue);
            lanes.sort(BY_DUE_TIME);
            while (!lanes.isEmpty() && more.getAsBoolean()) {
                taker.accept(lanes.remove(lanes.size() - 1));
            }
            queue.clear();
            queue.addAll(lanes);
        }
    }

    /** Takes an evicted lane back. Its failures were not kept. */
    void restore(KeyQueue queue) {
        queue.failures = FAILURES_AT_MAX_BACKOFF;
        persistentlyFailing.add(queue);
    }
}
