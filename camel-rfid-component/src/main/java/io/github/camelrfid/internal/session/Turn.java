package io.github.camelrfid.internal.session;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * Gives a link to one thread at a time, in the order of their asking. The wait is limited, but time that goes into inventories
 * does not count: a fair lock of the JDK would send a waiter whose limit grows so to the back of its line.
 */
final class Turn {
    private static final long CHECK_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    /** The first has the turn, and stands there as often as it has taken it. */
    private final Deque<Thread> line = new ArrayDeque<>();

    private long inventoryNanos;
    private long inventoryStart;
    private boolean inInventory;

    /** For a waiter that is cancelled, all time counts. */
    boolean take(long limitNanos, BooleanSupplier cancelled) throws InterruptedException {
        if (joinLine()) {
            return true;
        }
        long start = System.nanoTime();
        long inventoriesBefore = inventoryTime();
        boolean taken = false;
        try {
            while (!isFirst()) {
                long excused = cancelled.getAsBoolean() ? 0 : inventoryTime() - inventoriesBefore;
                if (System.nanoTime() - start - excused >= limitNanos) {
                    return false;
                }
                LockSupport.parkNanos(this, CHECK_NANOS);
                if (Thread.interrupted()) {
                    throw new InterruptedException();
                }
            }
            taken = true;
            return true;
        } finally {
            if (!taken) {
                release();
            }
        }
    }

    /** Tells whether that gave it the turn. */
    private synchronized boolean joinLine() {
        if (line.isEmpty() || isFirst()) {
            line.addFirst(Thread.currentThread());
            return true;
        }
        line.addLast(Thread.currentThread());
        return false;
    }

    private synchronized boolean isFirst() {
        return Thread.currentThread().equals(line.peekFirst());
    }

    void release() {
        Thread next;
        synchronized (this) {
            line.remove(Thread.currentThread());
            next = line.peekFirst();
        }
        LockSupport.unpark(next);
    }

    synchronized boolean free() {
        return line.isEmpty();
    }

    synchronized void inventory(boolean running) {
        inventoryNanos = inventoryTime();
        inventoryStart = System.nanoTime();
        inInventory = running;
    }

    private synchronized long inventoryTime() {
        return inventoryNanos + (inInventory ? System.nanoTime() - inventoryStart : 0);
    }
}
