package io.github.camelrfid.internal.session;

import io.github.camelrfid.internal.concurrent.MonotonicClock;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * A fair, re-entrant lock that gives one thread at a time the use of a link.
 *
 * <p>A waiting thread's timeout is extended by the time that the lock's holder spends running inventories. The JDK's
 * fair lock cannot extend a timeout: the thread would have to call {@code tryLock} again, and would lose its place in
 * the queue.
 */
final class LinkLock {
    private static final long CHECK_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    private final MonotonicClock clock;

    /** Threads in arrival order. The head holds the lock, and appears once for each re-entrant acquisition. */
    private final Deque<Thread> queue = new ArrayDeque<>();

    private long inventoryNanos;
    private long inventoryStart;
    private boolean inventoryRunning;

    LinkLock(MonotonicClock clock) {
        this.clock = clock;
    }

    /**
     * Acquires the lock, or returns false if the timeout expires. Time that the lock's holder spends running
     * inventories does not count towards the timeout. Once {@code cancelled} returns true, all of the waiting time
     * counts.
     */
    boolean tryAcquire(long timeoutNanos, BooleanSupplier cancelled) throws InterruptedException {
        if (enqueue()) {
            return true;
        }
        long start = clock.nanoTime();
        long inventoryNanosBefore = totalInventoryNanos();
        boolean acquired = false;
        try {
            while (!isHeldByCurrentThread()) {
                long notCounted = cancelled.getAsBoolean() ? 0 : totalInventoryNanos() - inventoryNanosBefore;
                if (clock.nanoTime() - start - notCounted >= timeoutNanos) {
                    return false;
                }
                LockSupport.parkNanos(this, CHECK_NANOS);
                if (Thread.interrupted()) {
                    throw new InterruptedException();
                }
            }
            acquired = true;
            return true;
        } finally {
            if (!acquired) {
                release();
            }
        }
    }

    /** Adds the current thread to the queue, and returns whether it holds the lock now. */
    private synchronized boolean enqueue() {
        if (queue.isEmpty() || isHeldByCurrentThread()) {
            queue.addFirst(Thread.currentThread());
            return true;
        }
        queue.addLast(Thread.currentThread());
        return false;
    }

    private synchronized boolean isHeldByCurrentThread() {
        return Thread.currentThread().equals(queue.peekFirst());
    }

    void release() {
        Thread next;
        synchronized (this) {
            queue.remove(Thread.currentThread());
            next = queue.peekFirst();
        }
        LockSupport.unpark(next);
    }

    synchronized boolean isFree() {
        return queue.isEmpty();
    }

    synchronized void setInventoryRunning(boolean running) {
        inventoryNanos = totalInventoryNanos();
        inventoryStart = clock.nanoTime();
        inventoryRunning = running;
    }

    private synchronized long totalInventoryNanos() {
        return inventoryNanos + (inventoryRunning ? clock.nanoTime() - inventoryStart : 0);
    }
}
