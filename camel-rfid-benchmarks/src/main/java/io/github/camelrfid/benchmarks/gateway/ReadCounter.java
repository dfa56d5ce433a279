package io.github.camelrfid.benchmarks.gateway;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** Counts reads, and wakes the one thread that waits for a count. */
final class ReadCounter {
    private static final long STALL_TIMEOUT_NANOS = TimeUnit.SECONDS.toNanos(20);

    private final AtomicLong count = new AtomicLong();
    private final Thread waiter = Thread.currentThread();
    private volatile long awaited;

    void add(long reads) {
        long now = count.addAndGet(reads);
        if (now >= awaited && now - reads < awaited) {
            LockSupport.unpark(waiter);
        }
    }

    long count() {
        return count.get();
    }

    /** Tells the count once it is reached, or has stood still for long. */
    long await(long wanted) {
        awaited = wanted;
        long seen = count();
        long seenAt = System.nanoTime();
        while (count() < wanted && System.nanoTime() - seenAt < STALL_TIMEOUT_NANOS) {
            LockSupport.parkNanos(STALL_TIMEOUT_NANOS / 10);
            if (count() != seen) {
                seen = count();
                seenAt = System.nanoTime();
            }
        }
        return count();
    }
}
