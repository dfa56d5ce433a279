package io.github.camelrfid.cli.console;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** The wish to end: from a signal, or from a command that has done its work. */
public final class ShutdownSignal {
    /** A signal ends the process after so long, whatever hangs. */
    private static final long MAX_WAIT_SECONDS = 7;

    /** Work that a signal waits for. */
    public interface Guard extends AutoCloseable {
        @Override
        void close();
    }

    private final CountDownLatch requested = new CountDownLatch(1);
    private final ReentrantLock guardLock = new ReentrantLock(true);
    private volatile Runnable cleanup = () -> {};

    public void request() {
        requested.countDown();
    }

    public boolean isRequested() {
        return requested.getCount() == 0;
    }

    /** Tells whether the wish came in that time; null is for ever. */
    public boolean await(@Nullable Duration longest) throws InterruptedException {
        return requested.await(longest == null ? Long.MAX_VALUE : longest.toNanos(), TimeUnit.NANOSECONDS);
    }

    public Guard guard() {
        guardLock.lock();
        return guardLock::unlock;
    }

    /** For a command that a signal may find waiting for its input, and so holding nothing. */
    public void onSignal(Runnable work) {
        cleanup = work;
    }

    /** For the shutdown hook. It keeps the hold, so that no new work begins. */
    public void requestAndWait() {
        request();
        try {
            if (guardLock.tryLock(MAX_WAIT_SECONDS, TimeUnit.SECONDS)) {
                cleanup.run();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
