package io.github.camelrfid.internal.session;

import static io.github.camelrfid.testing.CamelRfidExtension.awaitUntil;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.camelrfid.internal.concurrent.MonotonicClock;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LinkLockTest {
    private static final long LONG = HOURS.toNanos(1);
    private static final long SHORT = MILLISECONDS.toNanos(100);

    private final LinkLock lock = new LinkLock(MonotonicClock.SYSTEM);
    private final List<String> served = new CopyOnWriteArrayList<>();

    /** Waits for the lock on a separate thread. The constructor returns once that thread is in the lock's queue. */
    private final class Waiter {
        final AtomicInteger checks = new AtomicInteger();
        final FutureTask<Boolean> outcome;
        final Thread thread;
        volatile boolean cancelled;

        Waiter(String name, long limitNanos) {
            outcome = new FutureTask<>(() -> {
                boolean taken = lock.tryAcquire(limitNanos, () -> checks.incrementAndGet() > 0 && cancelled);
                if (taken) {
                    served.add(name);
                    lock.release();
                }
                return taken;
            });
            thread = new Thread(outcome);
            thread.start();
            awaitUntil(() -> checks.get() > 0);
        }

        boolean acquiredLock() throws Exception {
            return outcome.get(60, SECONDS);
        }
    }

    @BeforeEach
    void acquireLock() throws InterruptedException {
        assertThat(lock.tryAcquire(0, () -> false)).isTrue();
    }

    @Test
    void aWaiterKeepsItsPlaceThroughAnInventoryThatOutlastsItsLimit() throws Exception {
        lock.setInventoryRunning(true);
        Waiter first = new Waiter("first", SHORT);
        Waiter second = new Waiter("second", LONG);
        awaitUntil(() -> first.checks.get() > 6);

        lock.release();

        assertThat(second.acquiredLock()).isTrue();
        assertThat(served).containsExactly("first", "second");
    }

    @Test
    void aWaiterThatTimesOutOrIsInterruptedLeavesTheQueue() throws Exception {
        Waiter impatient = new Waiter("impatient", SHORT);
        Waiter interrupted = new Waiter("interrupted", LONG);
        Waiter last = new Waiter("last", LONG);

        assertThat(impatient.acquiredLock()).isFalse();
        interrupted.thread.interrupt();
        assertThatThrownBy(interrupted::acquiredLock).hasCauseInstanceOf(InterruptedException.class);
        assertThat(served).isEmpty();
        lock.release();

        assertThat(last.acquiredLock()).isTrue();
        assertThat(lock.isFree()).isTrue();
    }

    @Test
    void aCancelledWaiterTimesOutDuringAnInventory() throws Exception {
        lock.setInventoryRunning(true);
        Waiter poll = new Waiter("poll", SHORT);

        poll.cancelled = true;

        assertThat(poll.acquiredLock()).isFalse();
    }

    @Test
    void theLockIsReentrantAndHeldUntilTheLastRelease() throws Exception {
        Waiter other = new Waiter("other", LONG);
        assertThat(lock.tryAcquire(0, () -> false)).isTrue();

        lock.release();
        int checks = other.checks.get();
        awaitUntil(() -> other.checks.get() > checks + 1);
        assertThat(served).isEmpty();
        lock.release();

        assertThat(other.acquiredLock()).isTrue();
    }
}
