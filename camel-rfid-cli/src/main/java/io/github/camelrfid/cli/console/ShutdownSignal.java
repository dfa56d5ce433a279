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
    /**
     * How long to wait for work in progress after a signal such as Ctrl-C. The aim is to exit within 7 s of the signal,
     * so this leaves half a second for the JVM's own shutdown.
     */
    private static final long MAX_WAIT_MILLIS = 6500;

    /**
     * Marks work that a signal such as Ctrl-C should not cut short. After a signal, the process exits only when the
     * guard is closed or a time limit has passed.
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
     * Registers cleanup to run after a signal such as Ctrl-C. Use this instead of a {@link Guard} in a command that
     * blocks on input. An open guard would keep the process from exiting while the command is blocked.
     */
    public void onSignal(Runnable work) {
        cleanup = work;
    }

    /**
     * Requests shutdown, waits until the command has closed its {@link Guard}, and runs the cleanup from
     * {@link #onSignal}. The JVM's shutdown hook calls this method. Afterwards {@link #guard} blocks forever, so that
     * the command starts no new work while the JVM exits.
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
