package io.github.camelrfid.simulator.internal;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Creates and schedules the simulator's threads. All are daemon threads, and the shared ones end after 150 ms of
 * idleness.
 */
public final class SimulatorThreads {

    private static final long IDLE_MILLIS = 150;
    private static final long JOIN_MILLIS = 5000;
    private static final ScheduledThreadPoolExecutor TIMER = timer();

    /**
     * Runs the scheduled tasks, so that they do not run on the shared timer thread. A task passes bytes to a host,
     * which may block. A blocked timer thread would stall all simulated readers.
     */
    private static final Executor WORKERS = new ThreadPoolExecutor(
            0,
            Integer.MAX_VALUE,
            IDLE_MILLIS,
            TimeUnit.MILLISECONDS,
            new SynchronousQueue<>(),
            work -> create("worker", work));

    private SimulatorThreads() {}

    private static ScheduledThreadPoolExecutor timer() {
        ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1, work -> create("timer", work));
        timer.setRemoveOnCancelPolicy(true);
        timer.setKeepAliveTime(IDLE_MILLIS, TimeUnit.MILLISECONDS);
        timer.allowCoreThreadTimeOut(true);
        return timer;
    }

    static Future<?> schedule(Duration delay, Runnable work) {
        return TIMER.schedule(() -> WORKERS.execute(work), delay.toNanos(), TimeUnit.NANOSECONDS);
    }

    public static Thread create(String name, Runnable work) {
        Thread thread = new Thread(work, "rfid-simulator-" + name);
        thread.setDaemon(true);
        return thread;
    }

    public static Thread start(String name, Runnable work) {
        Thread thread = create(name, work);
        thread.start();
        return thread;
    }

    /** Waits up to five seconds for a thread to end. Returns immediately if it is the current thread. */
    public static void join(Thread thread) {
        try {
            if (!thread.equals(Thread.currentThread())) {
                thread.join(JOIN_MILLIS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /**
     * Waits for the latch. Returns false if the time runs out, and true if the latch opens or the thread is
     * interrupted.
     */
    public static boolean await(CountDownLatch latch, Duration time) {
        try {
            return latch.await(time.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return true;
        }
    }
}
