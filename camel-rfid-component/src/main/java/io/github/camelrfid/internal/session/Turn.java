package io.github.camelrfid.internal.session;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;

/** The fair lock of a link. The wait for it is limited, but time that goes into inventories does not count. */
final class Turn {

    private final ReentrantLock lock = new ReentrantLock(true);
    private long inventoryNanos;
    private long inventoryStart;
    private boolean inInventory;

    boolean take(Duration limit) throws InterruptedException {
        long start = System.nanoTime() - inventoryTime();
        long left = limit.toNanos();
        while (!lock.tryLock(left, TimeUnit.NANOSECONDS)) {
            left = limit.toNanos() - (System.nanoTime() - inventoryTime() - start);
            if (left <= 0) {
                return false;
            }
        }
        return true;
    }

    void release() {
        lock.unlock();
    }

    boolean free() {
        return !lock.isLocked();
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
