package io.github.camelrfid.cli.console;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Coordinates the shutdown of a command. Shutdown is requested by a signal such as Ctrl-C, or by a command that has
 * finished.
 */
public final class ShutdownSignal {
    /** After a signal such as Ctrl-C, the process exits within 7 s even if work is in progress. The exit needs the rest. */
    private static final long MAX_WAIT_MILLIS = 6500;

    /**
     * While a guard is open, a signal such as Ctrl-C does not end the process. The process exits when the guard is
     * closed, or when a time limit has passed.
     */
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

    /**
     * Waits for a shutdown request, without limit if {@code timeout} is null. Returns false if the timeout expires
     * first.
     */
    public boolean await(@Nullable Duration timeout) throws InterruptedException {
        return requested.await(timeout == null ? Long.MAX_VALUE : timeout.toNanos(), TimeUnit.NANOSECONDS);
    }

    public Guard guard() {
        guardLock.lock();
        return guardLock::unlock;
    }

    /**
     * Registers cleanup to run after a signal such as Ctrl-C. A command that waits for input uses this method instead
     * of opening a {@link Guard}, because an open guard would delay the exit for as long as the command waits.
     */
    public void onSignal(Runnable work) {
        cleanup = work;
    }

    /**
     * Called by the JVM's shutdown hook. Requests shutdown, waits for open guards, and runs the cleanup. This method
     * never releases the guards' lock, so no new {@link Guard} can be opened afterwards.
     */
    public void requestAndWait() {
        request();
        try {
            if (guardLock.tryLock(MAX_WAIT_MILLIS, TimeUnit.MILLISECONDS)) {
                cleanup.run();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
