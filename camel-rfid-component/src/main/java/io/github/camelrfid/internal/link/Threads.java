package io.github.camelrfid.internal.link;

import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.BlockingOperationException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The threads that all readers share: a ticker, workers that come and go, and Netty's event loops. */
public final class Threads implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(Threads.class);
    private static final long TICK_MILLIS = 50;
    private static final long IDLE_WORKER_SECONDS = 10;
    private static final Duration CLOSING = Duration.ofSeconds(2);

    private final ExecutorService workers;
    private final ScheduledExecutorService ticker;
    private final Set<Runnable> ticking = ConcurrentHashMap.newKeySet();
    private final Supplier<EventLoopGroup> loopMaker;
    private @Nullable EventLoopGroup loops;

    public Threads(Function<String, ThreadFactory> factories, Supplier<EventLoopGroup> loopMaker) {
        this.loopMaker = loopMaker;
        // Unbounded, as a route may block: a fixed pool would let a few stuck routes stop all others.
        workers = new ThreadPoolExecutor(
                0,
                Integer.MAX_VALUE,
                IDLE_WORKER_SECONDS,
                TimeUnit.SECONDS,
                new SynchronousQueue<>(),
                factories.apply("RfidWorker"),
                new ThreadPoolExecutor.DiscardPolicy());
        ticker = Executors.newSingleThreadScheduledExecutor(factories.apply("RfidTicker"));
        Future<?> unused = ticker.scheduleWithFixedDelay(this::tick, TICK_MILLIS, TICK_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** For work that may block. After {@link #close} it runs nothing. */
    public Executor workers() {
        return workers;
    }

    /** Runs the task every 50 ms until {@link #stopTicking}. It must not block. */
    public void startTicking(Runnable task) {
        ticking.add(task);
    }

    public void stopTicking(Runnable task) {
        ticking.remove(task);
    }

    /** A connect that was under way at the close must not start new loops, which nobody would end. */
    synchronized EventLoopGroup loops() {
        if (workers.isShutdown()) {
            throw new IllegalStateException("its endpoint has stopped");
        }
        if (loops == null) {
            loops = loopMaker.get();
        }
        return loops;
    }

    private void tick() {
        for (Runnable task : ticking) {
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
        workers.shutdownNow();
        EventLoopGroup started;
        synchronized (this) {
            started = loops;
        }
        if (started != null) {
            await(started.shutdownGracefully(0, CLOSING.toMillis(), TimeUnit.MILLISECONDS));
        }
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
