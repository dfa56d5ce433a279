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
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The threads that all readers share: a ticker, workers that come and go, and Netty's event loops. */
public final class SharedThreads implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(SharedThreads.class);
    private static final long TICK_MILLIS = 50;
    private static final Duration IDLE_WORKER = Duration.ofSeconds(10);
    private static final Duration CLOSING = Duration.ofSeconds(2);

    private final MonotonicClock clock;
    private final ElasticExecutor workers;
    private final ScheduledThreadPoolExecutor ticker;
    private final Set<Runnable> tickTasks = ConcurrentHashMap.newKeySet();
    private final Supplier<EventLoopGroup> eventLoopFactory;
    private @Nullable EventLoopGroup eventLoops;

    public SharedThreads(Function<String, ThreadFactory> factories, Supplier<EventLoopGroup> loopMaker) {
        this(factories, loopMaker, MonotonicClock.SYSTEM);
    }

    public SharedThreads(
            Function<String, ThreadFactory> factories, Supplier<EventLoopGroup> loopMaker, MonotonicClock clock) {
        this.clock = clock;
        this.eventLoopFactory = loopMaker;
        workers = new ElasticExecutor(factories.apply("RfidWorker"), IDLE_WORKER);
        ticker = new ScheduledThreadPoolExecutor(
                1, factories.apply("RfidTicker"), new ThreadPoolExecutor.DiscardPolicy());
        ticker.setRemoveOnCancelPolicy(true);
        Future<?> unused = ticker.scheduleWithFixedDelay(this::tick, TICK_MILLIS, TICK_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** Returns the clock for all timeouts and intervals of the work that runs on these threads. */
    public MonotonicClock clock() {
        return clock;
    }

    /** For work that may block. After {@link #close} it runs nothing. */
    public Executor workers() {
        return workers;
    }

    /** Gives the task to a worker after so long, unless that is cancelled before. */
    public Future<?> schedule(long nanos, Runnable task) {
        return ticker.schedule(() -> workers.execute(task), nanos, TimeUnit.NANOSECONDS);
    }

    /** Runs the task every 50 ms until {@link #removeTickTask}. It must not block. */
    public void addTickTask(Runnable task) {
        tickTasks.add(task);
    }

    public void removeTickTask(Runnable task) {
        tickTasks.remove(task);
    }

    /** A connect that was under way at the close must not start new loops, which nobody would end. */
    public synchronized EventLoopGroup eventLoops() {
        if (workers.isClosed()) {
            throw new IllegalStateException("its endpoint has stopped");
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
            await(started.shutdownGracefully(0, CLOSING.toMillis(), TimeUnit.MILLISECONDS));
        }
    }

    /** Waits on a monitor that the caller holds, at most so long. An interrupt ends the wait, and stays set. */
    public static void await(Object monitor, Duration longest, BooleanSupplier done) {
        MonotonicClock.SYSTEM.deadlineAfter(longest).await(monitor, done);
    }

    /** Waits a short while for something to close. What does not close in that time is left to end by itself. */
    public static void await(Future<?> closing) {
        try {
            closing.get(CLOSING.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException | BlockingOperationException e) {
            LOG.debug("Closing did not end well", e);
        }
    }
}
