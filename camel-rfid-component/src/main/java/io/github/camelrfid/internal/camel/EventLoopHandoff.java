package io.github.camelrfid.internal.camel;

import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.internal.link.tcp.TcpSpec;
import io.github.camelrfid.internal.reader.ConnectionTarget;
import io.github.camelrfid.internal.reader.ReaderSpec;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.EventExecutor;
import io.netty.util.internal.ThreadExecutorMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.apache.camel.AsyncCallback;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.spi.ExecutorServiceManager;
import org.jspecify.annotations.Nullable;

/**
 * Moves a producer's exchanges off Netty event loops. An operation blocks until the reader replies, and a blocked event
 * loop cannot read that reply or serve its other sockets. Exchanges on any other thread stay on that thread.
 *
 * <p>A single thread runs the moved exchanges, which keeps them in order. That thread ends when it is idle.
 */
public final class EventLoopHandoff implements AutoCloseable {
    private static final int MAX_WAITING = 10_000;
    private static final long IDLE_SECONDS = 10;

    private final ReaderSpec<?> spec;
    private final String readerName;
    private final ThreadPoolExecutor executor;

    public EventLoopHandoff(ReaderSpec<?> spec, String readerName, ExecutorServiceManager threads) {
        this.spec = spec;
        this.readerName = readerName;
        executor = new ThreadPoolExecutor(
                1,
                1,
                IDLE_SECONDS,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(MAX_WAITING),
                task -> threads.newThread("RfidProducer", task));
        executor.allowCoreThreadTimeOut(true);
    }

    /**
     * Throws if the current thread belongs to the endpoint's {@code workerGroup}. Those Netty threads receive the
     * reader's data, so waiting for the reader on one of them could block the very reply that is awaited.
     */
    public static void requireOffWorkerGroup(ReaderSpec<?> spec, String readerName) {
        if (isOnWorkerGroup(spec)) {
            throw blockedLoop(readerName);
        }
    }

    /**
     * Moves the exchange to the handoff thread if the caller is an event loop. Returns false if the exchange must run
     * on the calling thread.
     */
    public boolean tryHandOff(Exchange exchange, Processor operation, AsyncCallback callback) {
        // Netty's internal class ThreadExecutorMap is used, because no public API finds the current thread's event
        // loop.
        if (!(ThreadExecutorMap.currentExecutor() instanceof EventLoop loop)) {
            return false;
        }
        boolean shared = isOnWorkerGroup(spec);
        if (exchange.isTransacted() && !shared) {
            // Do not move a transacted exchange to another thread, because its transaction is bound to this thread.
            // Waiting for the reader's reply on this event loop is safe, because a different event loop reads the
            // reader's socket.
            return false;
        }
        try {
            executor.execute(() -> run(exchange, operation, callback, shared ? loop : null));
        } catch (RejectedExecutionException e) {
            throw new ReaderUnavailableException("Nothing was sent to reader " + readerName + ": "
                    + (executor.isShutdown()
                            ? "the producer is stopped"
                            : MAX_WAITING + " requests are already waiting. Send requests more slowly"));
        }
        return true;
    }

    private void run(Exchange exchange, Processor operation, AsyncCallback callback, @Nullable EventLoop sharedLoop) {
        try {
            if (sharedLoop != null) {
                requireResponsive(sharedLoop);
            }
            operation.process(exchange);
        } catch (Exception | Error e) {
            exchange.setException(e);
        }
        callback.done(false);
    }

    /**
     * Throws if the event loop is blocked, so that no command is sent. A caller on the loop blocks it by waiting for
     * the exchange, as a ProducerTemplate or a transaction does. A blocked loop cannot read the reader's reply. A tag
     * write would then time out, and nobody would know whether it took effect.
     */
    private void requireResponsive(EventLoop loop) {
        if (!loop.submit(() -> {})
                .awaitUninterruptibly(spec.timeouts().timeout().toMillis())) {
            throw blockedLoop(readerName);
        }
    }

    private static boolean isOnWorkerGroup(ReaderSpec<?> spec) {
        EventLoopGroup group = workerGroup(spec.target());
        if (group != null) {
            for (EventExecutor loop : group) {
                if (loop.inEventLoop()) {
                    return true;
                }
            }
        }
        return false;
    }

    private static @Nullable EventLoopGroup workerGroup(ConnectionTarget target) {
        if (target instanceof ConnectionTarget.Listening listening) {
            return listening.port().workerGroup();
        }
        return target instanceof ConnectionTarget.Outgoing outgoing && outgoing.link() instanceof TcpSpec tcp
                ? tcp.workerGroup()
                : null;
    }

    private static ReaderUnavailableException blockedLoop(String readerName) {
        return new ReaderUnavailableException("Nothing was sent to reader " + readerName
                + ": the caller blocks an event loop of workerGroup, which must read the reply."
                + " Put threads() before this step, or remove workerGroup");
    }

    /**
     * Stops accepting exchanges. Those that are still queued complete with an exception, because their producer has
     * stopped.
     */
    @Override
    public void close() {
        executor.shutdown();
    }
}
