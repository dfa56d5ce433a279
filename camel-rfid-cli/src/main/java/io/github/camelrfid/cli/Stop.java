package io.github.camelrfid.cli;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** The wish to end: from a signal, or from a command that has done its work. */
final class Stop {
    /** A signal ends the process after so long, whatever hangs. */
    private static final long LONGEST_WAIT_SECONDS = 7;

    /** Work that a signal waits for. */
    interface Hold extends AutoCloseable {
        @Override
        void close();
    }

    private final CountDownLatch requested = new CountDownLatch(1);
    private final ReentrantLock held = new ReentrantLock(true);
    private volatile Runnable lastWork = () -> {};

    void request() {
        requested.countDown();
    }

    boolean isRequested() {
        return requested.getCount() == 0;
    }

    /** Tells whether the wish came in that time; null is for ever. */
    boolean await(@Nullable Duration longest) throws InterruptedException {
        return requested.await(longest == null ? Long.MAX_VALUE : longest.toNanos(), TimeUnit.NANOSECONDS);
    }

    Hold hold() {
        held.lock();
        return held::unlock;
    }

    /** For a command that a signal may find waiting for its input, and so holding nothing. */
    void atSignal(Runnable work) {
        lastWork = work;
    }

    /** For the shutdown hook. It keeps the hold, so that no new work begins. */
    void requestAndWait() {
        request();
        try {
            if (held.tryLock(LONGEST_WAIT_SECONDS, TimeUnit.SECONDS)) {
                lastWork.run();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
