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
 * An unbounded thread pool for tasks that may block. No task has to wait for another task to finish, yet a burst of
 * short tasks needs only a few threads.
 *
 * <p>Workers are woken or started one at a time. A worker takes one task from the queue, and wakes or starts the next
 * worker only if more tasks are waiting. Workers that finish a task in the meantime also take from the queue.
 *
 * <p>The JDK's cached thread pool instead wakes or starts a thread for every task. In a benchmark with a thousand
 * readers that push single reads, that pool needed about five times as many threads, and its median latency was twice
 * as high.
 */
final class ElasticExecutor implements Executor {
    private static final Logger LOG = LoggerFactory.getLogger(ElasticExecutor.class);

    private final ThreadFactory factory;
    private final Duration keepAlive;
    private final Queue<Runnable> tasks = new ArrayDeque<>();
    private final Set<Worker> workers = new HashSet<>();

    /** The most recently used worker comes first and is reused first, so that surplus workers time out. */
    private final Deque<Worker> idle = new ArrayDeque<>();

    /**
     * The worker that has been woken or started, but has not yet looked for a task in the queue. Null if there is none.
     */
    private volatile @Nullable Worker signalled;

    private volatile boolean closed;

    ElasticExecutor(ThreadFactory factory, Duration keepAlive) {
        this.factory = factory;
        this.keepAlive = keepAlive;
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

    /**
     * Starts or unparks a worker. Both need a slow system call. Call this method outside the executor's lock, so that
     * other threads do not have to wait for that call.
     */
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
            LOG.error(
                    "Cannot start another worker thread, so queued tasks must wait for a running worker. Raise the"
                            + " thread limit of the operating system",
                    e);
        }
    }

    boolean isClosed() {
        return closed;
    }

    /**
     * Interrupts the running tasks, and does not wait for them to finish. Queued tasks still run, but with their
     * thread's interrupt flag set. Tasks that are submitted from now on are discarded.
     */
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

        /** Waits for the next task. Returns null if the keep-alive time has passed or the executor is closed. */
        private @Nullable Runnable nextTask() {
            for (boolean hasWaited = false; ; hasWaited = true) {
                Runnable task;
                Worker nextWorker;
                synchronized (ElasticExecutor.this) {
                    if (signalled == this) {
                        signalled = null;
                    } else if (hasWaited) {
                        idle.removeLastOccurrence(this);
                        return null;
                    }
                    task = tasks.poll();
                    if (closed) {
                        thread.interrupt();
                    } else {
                        // An interrupt flag that the previous task left set must not make the next task fail.
                        boolean unused = Thread.interrupted();
                    }
                    if (task == null) {
                        idle.push(this);
                    }
                    nextWorker = signalWorker();
                }
                if (task != null) {
                    wake(nextWorker);
                    return task;
                }
                awaitSignal();
            }
        }

        private void awaitSignal() {
            Deadline idleUntil = MonotonicClock.SYSTEM.deadlineAfter(keepAlive);
            while (signalled != this && !closed && !idleUntil.isExpired()) {
                LockSupport.parkNanos(ElasticExecutor.this, idleUntil.remainingNanos());
                boolean unused = Thread.interrupted();
            }
        }
    }
}
