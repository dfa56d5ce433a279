package io.github.camelrfid.simulator.internal;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The simulator's threads. All are daemons, and the shared ones end when they have been idle for a moment. */
public final class SimulatorThreads {

    private static final long IDLE_MILLIS = 150;
    private static final long JOIN_MILLIS = 5000;
    private static final ScheduledThreadPoolExecutor TIMER = timer();

    /** Timed work calls hosts, which may block; on the timer itself that would stall every other reader. */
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

    /** Waits a few seconds at most for another thread to end. */
    public static void join(Thread thread) {
        try {
            if (!thread.equals(Thread.currentThread())) {
                thread.join(JOIN_MILLIS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Returns whether the latch opened in time. An interrupt counts as that. */
    public static boolean await(CountDownLatch latch, Duration time) {
        try {
            return latch.await(time.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return true;
        }
    }
}
