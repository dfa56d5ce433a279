package io.github.camelrfid.internal.concurrent;

import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.BlockingOperationException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The threads that all endpoints of a component share: a timer thread (the ticker), a pool of workers, and Netty's
 * event loops.
 */
public final class SharedThreads implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(SharedThreads.class);
    private static final long TICK_MILLIS = 50;
    private static final Duration WORKER_KEEP_ALIVE = Duration.ofSeconds(10);
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(2);

    private final MonotonicClock clock;
    private final ElasticExecutor workers;
    private final ScheduledThreadPoolExecutor ticker;
    private final Set<Runnable> tickTasks = ConcurrentHashMap.newKeySet();
    private final Supplier<EventLoopGroup> eventLoopFactory;
    private @Nullable EventLoopGroup eventLoops;

    public SharedThreads(Function<String, ThreadFactory> factories, Supplier<EventLoopGroup> eventLoopFactory) {
        this(factories, eventLoopFactory, MonotonicClock.SYSTEM);
    }

    public SharedThreads(
            Function<String, ThreadFactory> factories,
            Supplier<EventLoopGroup> eventLoopFactory,
            MonotonicClock clock) {
        this.clock = clock;
        this.eventLoopFactory = eventLoopFactory;
        workers = new ElasticExecutor(factories.apply("RfidWorker"), WORKER_KEEP_ALIVE);
        ticker = new ScheduledThreadPoolExecutor(
                1, factories.apply("RfidTicker"), new ThreadPoolExecutor.DiscardPolicy());
        ticker.setRemoveOnCancelPolicy(true);
        Future<?> unused = ticker.scheduleWithFixedDelay(this::tick, TICK_MILLIS, TICK_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** Returns the clock for all timeouts and intervals of the work that runs on these threads. */
    public MonotonicClock clock() {
        return clock;
    }

    /** Returns the executor for tasks that may block. After {@link #close}, it discards new tasks. */
    public Executor workers() {
        return workers;
    }

    /** Runs the task on a worker after a delay, unless the returned future is cancelled first. */
    public Future<?> schedule(long delayNanos, Runnable task) {
        return ticker.schedule(() -> workers.execute(task), delayNanos, TimeUnit.NANOSECONDS);
    }

    /**
     * Runs the task on the ticker thread every 50 ms until {@link #removeTickTask} is called. The task must not block.
     */
    public void addTickTask(Runnable task) {
        tickTasks.add(task);
    }

    public void removeTickTask(Runnable task) {
        tickTasks.remove(task);
    }

    /**
     * Returns the event loops, and starts them at the first call. After {@link #close}, this method throws an
     * exception. Otherwise a late connect attempt would start new event loops that are never shut down.
     */
    public synchronized EventLoopGroup eventLoops() {
        if (workers.isClosed()) {
            throw new IllegalStateException("the endpoint has stopped");
        }
        if (eventLoops == null) {
            eventLoops = eventLoopFactory.get();
        }
        return eventLoops;
    }

    private void tick() {
        for (Runnable task : tickTasks) {
            try {
                task.run();
            } catch (RuntimeException | Error e) {
                LOG.error("A periodic task failed, and will run again", e);
            }
        }
    }

    @Override
    public void close() {
        ticker.shutdownNow();
        workers.close();
        EventLoopGroup started;
        synchronized (this) {
            started = eventLoops;
        }
        if (started != null) {
            await(started.shutdownGracefully(0, CLOSE_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS));
        }
    }

    /**
     * Waits up to two seconds for a future, typically that of a close. A failure or timeout is logged and not thrown.
     */
    public static void await(Future<?> future) {
        try {
            future.get(CLOSE_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException | BlockingOperationException e) {
            LOG.debug("Stopped waiting for a background task that failed or timed out", e);
        }
    }
}
