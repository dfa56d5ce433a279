package io.github.camelrfid.internal.spool;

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
final class Retries {
    private static final int FREE_RETRIES = 2;
    private static final int FAILURES_TO_LONGEST_PAUSE = 8;
    private static final long RETRY_COST_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
    private static final long MOST_SAVED_NANOS = 256 * RETRY_COST_NANOS;
    private static final Comparator<Lane> BY_DUE = Comparator.comparingLong(lane -> lane.nanos);

    private final Queue<Lane> recent = new PriorityQueue<>(BY_DUE);
    private final Queue<Lane> persistent = new PriorityQueue<>(BY_DUE);
    private final int maxInFlight;
    private int inFlight;

    /** The allowance is the time since then. */
    private long spentUntil = -MOST_SAVED_NANOS;

    private long yieldUntil;

    /** Retries that hang leave half of the exchanges to other tags. */
    Retries(int maxExchanges) {
        this.maxInFlight = Math.max(1, maxExchanges / 2);
    }

    void succeeded(Lane lane, long now) {
        inFlight -= lane.failures > 0 ? 1 : 0;
        lane.failures = 0;
        spentUntil = Math.max(spentUntil - 2 * RETRY_COST_NANOS, now - MOST_SAVED_NANOS);
    }

    void failed(Lane lane, long now) {
        if (lane.failures > 0) {
            inFlight--;
            yieldUntil = Math.max(yieldUntil, now + (now - lane.nanos));
        }
        lane.failures = Math.min(lane.failures + 1, FAILURES_TO_LONGEST_PAUSE);
        lane.nanos = now + Backoff.delayAfter(lane.failures + 1).toNanos();
        (lane.failures > FREE_RETRIES ? persistent : recent).add(lane);
    }

    /** Other tags go first for as long as a failed retry has taken, or slow failures could take all of the route's time. */
    boolean yielding(long now) {
        return now < yieldUntil;
    }

    /** When the next may start, among these and a lane that is kept elsewhere and due at the given time. */
    long nextStart(long otherDue) {
        if (inFlight >= maxInFlight) {
            return Sidings.NEVER;
        }
        return Math.min(due(recent), allowed(Math.min(due(persistent), otherDue)));
    }

    /** Whether a lane that is kept elsewhere, and due at the given time, is the one to start now. */
    boolean isTurnOf(long otherDue, long now) {
        return otherDue < due(persistent) && allowed(otherDue) <= now;
    }

    private long allowed(long due) {
        return Math.max(due, spentUntil + RETRY_COST_NANOS);
    }

    private static long due(Queue<Lane> lanes) {
        Lane first = lanes.peek();
        return first == null ? Sidings.NEVER : first.nanos;
    }

    /** Only when {@link #nextStart} has come. */
    Lane take(long now) {
        inFlight++;
        if (allowed(due(persistent)) > now) {
            return recent.remove();
        }
        spentUntil = Math.max(spentUntil, now - MOST_SAVED_NANOS) + RETRY_COST_NANOS;
        return persistent.remove();
    }

    /** Gives up lanes for as long as asked, those first that have the longest to wait. */
    void evict(BooleanSupplier more, Consumer<Lane> taker) {
        for (Queue<Lane> queue : List.of(persistent, recent)) {
            List<Lane> lanes = new ArrayList<>(queue);
            lanes.sort(BY_DUE);
            while (!lanes.isEmpty() && more.getAsBoolean()) {
                taker.accept(lanes.remove(lanes.size() - 1));
            }
            queue.clear();
            queue.addAll(lanes);
        }
    }

    /** Takes an evicted lane back. Its failures were not kept. */
    void restore(Lane lane) {
        lane.failures = FAILURES_TO_LONGEST_PAUSE;
        persistent.add(lane);
    }
}
