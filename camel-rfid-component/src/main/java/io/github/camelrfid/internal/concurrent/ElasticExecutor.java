package io.github.camelrfid.internal.concurrent;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Threads for work that may block. No task waits for another to end, yet a burst of short ones needs only a few threads.
 *
 * <p>Whenever a task is queued, one thread without a task is on its way to the queue, and calls the next if it leaves any
 * behind. Threads that finish meanwhile help themselves. A pool that wakes or starts a thread for each task would spend
 * most of its time on that when a thousand readers each push one read at a time.
 */
final class ElasticExecutor implements Executor {
    private static final Logger LOG = LoggerFactory.getLogger(ElasticExecutor.class);

    private final ThreadFactory factory;
    private final long idleNanos;
    private final Queue<Runnable> tasks = new ArrayDeque<>();
    private final Set<Worker> workers = new HashSet<>();

    /** The latest first, so that those which are not needed end. */
    private final Deque<Worker> idle = new ArrayDeque<>();

    private volatile @Nullable Worker signalled;
    private volatile boolean closed;

    ElasticExecutor(ThreadFactory factory, Duration idleTime) {
        this.factory = factory;
        this.idleNanos = idleTime.toNanos();
    }

    @Override
    public void execute(Runnable task) {
        Worker worker;
        synchronized (this) {
            if (closed) {
                return;
            }
            tasks.add(task);
            worker = signalWorker();
        }
        wake(worker);
    }

    private @Nullable Worker signalWorker() {
        if (signalled != null || tasks.isEmpty()) {
            return null;
        }
        Worker worker = idle.isEmpty() ? new Worker() : idle.pop();
        workers.add(worker);
        signalled = worker;
        return worker;
    }

    /** Outside the lock, as it takes a system call. */
    private void wake(@Nullable Worker worker) {
        if (worker == null) {
            return;
        }
        if (worker.thread.getState() != Thread.State.NEW) {
            LockSupport.unpark(worker.thread);
            return;
        }
        try {
            worker.thread.start();
        } catch (OutOfMemoryError e) {
            synchronized (this) {
                workers.remove(worker);
                signalled = null;
            }
            LOG.error("The system gives no further thread, so work waits for one that runs. Raise its limit", e);
        }
    }

    boolean isClosed() {
        return closed;
    }

    /** Takes no more tasks, interrupts those that it has taken, and does not wait for them. */
    synchronized void close() {
        closed = true;
        workers.forEach(worker -> worker.thread.interrupt());
    }

    private final class Worker implements Runnable {
        final Thread thread = factory.newThread(this);

        @Override
        public void run() {
            try {
                for (Runnable task = nextTask(); task != null; task = nextTask()) {
                    task.run();
                }
            } finally {
                synchronized (ElasticExecutor.this) {
                    workers.remove(this);
                }
            }
        }

        /** Null when it is time to end. */
        private @Nullable Runnable nextTask() {
            for (boolean rested = false; ; rested = true) {
                Runnable task;
                Worker helper;
                synchronized (ElasticExecutor.this) {
                    if (signalled == this) {
                        signalled = null;
                    } else if (rested) {
                        idle.removeLastOccurrence(this);
                        return null;
                    }
                    task = tasks.poll();
                    if (closed) {
                        thread.interrupt();
                    } else {
                        // What a task left behind must not fail the next.
                        boolean unused = Thread.interrupted();
                    }
                    if (task == null) {
                        idle.push(this);
                    }
                    helper = signalWorker();
                }
                if (task != null) {
                    wake(helper);
                    return task;
                }
                awaitSignal();
            }
        }

        private void awaitSignal() {
            long end = System.nanoTime() + idleNanos;
            for (long left = idleNanos; left > 0 && signalled != this && !closed; left = end - System.nanoTime()) {
                LockSupport.parkNanos(ElasticExecutor.this, left);
                boolean unused = Thread.interrupted();
            }
        }
    }
}
