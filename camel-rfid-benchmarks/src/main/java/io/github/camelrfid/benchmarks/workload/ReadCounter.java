package io.github.camelrfid.benchmarks.workload;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** Counts reads. The thread that created the counter can wait for it to reach a given count. */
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

    /** Waits until the count reaches {@code wanted} or has not changed for 20 seconds, and returns the count. */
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
