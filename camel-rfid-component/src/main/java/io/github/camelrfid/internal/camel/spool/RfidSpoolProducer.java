package io.github.camelrfid.internal.camel.spool;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.camel.EventBatch;
import io.github.camelrfid.internal.camel.monitoring.BacklogHealthCheck;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import io.github.camelrfid.internal.concurrent.RefCountedRegistry;
import io.github.camelrfid.internal.spool.Backlog;
import io.github.camelrfid.internal.text.TextUtils;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.apache.camel.AsyncCallback;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.InvalidPayloadException;
import org.apache.camel.TypeConversionException;
import org.apache.camel.support.DefaultAsyncProducer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The producer of {@code rfid-spool}. It stores a message's events, and lets the exchange continue when they are on
 * disk or have been dropped. Exchanges continue in the order in which they arrived. If the route also sends the events
 * to a second spool, both spools therefore store them in the same order.
 */
public final class RfidSpoolProducer extends DefaultAsyncProducer {
    private static final Logger LOG = LoggerFactory.getLogger(RfidSpoolProducer.class);
    private static final Duration STOP_TIMEOUT = Duration.ofSeconds(3);

    /** An exchange that waits for its events to be written. */
    private static final class Waiting {
        final AsyncCallback callback;
        boolean written;

        Waiting(AsyncCallback callback) {
            this.callback = callback;
        }
    }

    private final Path directory;
    private final long maxBytes;

    /**
     * The exchanges that wait to continue their route, in order of arrival. Synchronize on this queue to access it or
     * {@link #continuing}. Never call the spool while synchronized on this queue. That could deadlock, because the
     * spool takes its own lock first and this queue's lock second.
     */
    private final Queue<Waiting> waiting = new ArrayDeque<>();

    private boolean continuing;
    private RefCountedRegistry<?, SharedSpool>.@Nullable Lease lease;
    private Runnable removeHealthCheck = () -> {};

    public RfidSpoolProducer(Endpoint endpoint, Path directory, long maxBytes) {
        super(endpoint);
        this.directory = directory;
        this.maxBytes = maxBytes;
    }

    @Override
    public boolean process(Exchange exchange, AsyncCallback callback) {
        try {
            List<RfidEvent> events = EventBatch.eventsOf(exchange.getMessage());
            Backlog.requireStorable(events);
            store(events, new Waiting(callback));
            return false;
        } catch (InvalidPayloadException | TypeConversionException | IllegalArgumentException e) {
            exchange.setException(new IllegalArgumentException(
                    "Cannot store the message in the spool " + TextUtils.printable(directory.toString())
                            + ". The body must be an RFID event or a list of events. Cause: " + e.getMessage(),
                    e));
        } catch (RejectedExecutionException e) {
            exchange.setException(e);
        }
        callback.done(true);
        return true;
    }

    private synchronized void store(List<RfidEvent> events, Waiting exchange) {
        RefCountedRegistry<?, SharedSpool>.Lease held = lease;
        if (held == null) {
            throw new RejectedExecutionException("Cannot store the message in the spool "
                    + TextUtils.printable(directory.toString()) + ", because its producer is stopped");
        }
        synchronized (waiting) {
            waiting.add(exchange);
        }
        held.get().backlog().add(events, () -> onWritten(exchange, held.get().workers()));
    }

    private void onWritten(Waiting exchange, Executor workers) {
        synchronized (waiting) {
            exchange.written = true;
            if (continuing) {
                return;
            }
            continuing = true;
        }
        // The rest of the route may block, so it must not run on the spool's commit thread.
        workers.execute(this::continueWritten);
    }

    private void continueWritten() {
        try {
            for (Waiting exchange = nextWritten(); exchange != null; exchange = nextWritten()) {
                exchange.callback.done(false);
            }
        } catch (RuntimeException | Error e) {
            LOG.error("A route failed unexpectedly after the spool {} had stored its events", directory, e);
            continueWritten();
        }
    }

    private @Nullable Waiting nextWritten() {
        synchronized (waiting) {
            Waiting first = waiting.peek();
            continuing = first != null && first.written;
            if (first == null) {
                waiting.notifyAll();
            }
            return continuing ? waiting.poll() : null;
        }
    }

    @Override
    protected void doStart() {
        RefCountedRegistry<?, SharedSpool>.Lease acquired =
                SharedSpools.of(getEndpoint().getCamelContext()).acquire(directory);
        try {
            acquired.get().backlog().addProducer(maxBytes);
        } catch (RuntimeException e) {
            acquired.close();
            throw e;
        }
        removeHealthCheck = BacklogHealthCheck.addForProducer(getEndpoint(), directory, acquired.get()::status);
        lease = acquired;
    }

    @Override
    protected void doStop() {
        RefCountedRegistry<?, SharedSpool>.Lease held;
        synchronized (this) {
            held = lease;
            lease = null;
        }
        if (held == null) {
            return;
        }
        try (held) {
            synchronized (waiting) {
                MonotonicClock.SYSTEM
                        .deadlineAfter(STOP_TIMEOUT)
                        .await(waiting, () -> waiting.isEmpty() && !continuing);
            }
            removeHealthCheck.run();
            held.get().backlog().removeProducer();
        }
    }
}
