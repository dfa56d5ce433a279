package io.github.camelrfid.internal.camel.consumer;

import io.github.camelrfid.internal.camel.SharedResources;
import io.github.camelrfid.internal.camel.monitoring.EndpointMonitor;
import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.delivery.EventEmitter;
import io.github.camelrfid.internal.delivery.ReadPipeline;
import io.github.camelrfid.internal.delivery.RoundEmitter;
import io.github.camelrfid.internal.delivery.buffer.DroppedEventReporter;
import io.github.camelrfid.internal.delivery.buffer.EventBuffer;
import io.github.camelrfid.internal.delivery.buffer.EventDispatcher;
import io.github.camelrfid.internal.delivery.buffer.FailureReporter;
import io.github.camelrfid.internal.delivery.buffer.InMemoryEventBuffer;
import io.github.camelrfid.internal.link.sim.SimSpec;
import io.github.camelrfid.internal.presence.PresenceGroupRegistry;
import io.github.camelrfid.internal.reader.ConnectionTarget;
import io.github.camelrfid.internal.reader.EndpointReaders;
import io.github.camelrfid.internal.reader.ReadSource;
import io.github.camelrfid.internal.reader.ReaderHandle;
import io.github.camelrfid.internal.spool.Spool;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;
import org.apache.camel.CamelContext;
import org.apache.camel.support.DefaultConsumer;
import org.jspecify.annotations.Nullable;

/** All that one consumer runs from its start to its stop: its readers, a feed for each, and their outbox. */
final class ConsumerRuntime implements EndpointReaders.Listener {
    /** A graceful shutdown has emptied the outbox before the stop; this is for what came since, or a bare stop. */
    private static final Duration LAST_HANDOVER = Duration.ofSeconds(3);

    private static final Duration SETTLING = Duration.ofMillis(300);

    private final CamelContext context;
    private final ConsumerSpec spec;
    private final SharedResources.Lease lease;

    private final Map<ReaderHandle<?>, ReadPipeline> feeds = new ConcurrentHashMap<>();
    private final ReadPipeline.Context setting;
    private final DroppedEventReporter drops;
    private final EndpointMonitor monitor;
    private @Nullable DatabaseClaim database;
    private PresenceGroupRegistry.@Nullable Membership site;
    private final AtomicReference<@Nullable EndpointReaders<?>> readers = new AtomicReference<>();
    private volatile boolean suspended;
    private volatile long suspendedAt;
    private volatile boolean forced;

    private ConsumerRuntime(DefaultConsumer consumer, ConsumerSpec spec, SharedResources.Lease lease) {
        this.context = consumer.getEndpoint().getCamelContext();
        this.spec = spec;
        this.lease = lease;
        SharedThreads threads = lease.links().threads();
        EventDispatcher dispatcher = new ExchangeDispatcher(consumer, this::updateBackPressure);
        this.drops = new DroppedEventReporter(threads, dispatcher);

        EventBuffer buffer = spec.spool() == null
                ? new InMemoryEventBuffer(spec.limits(), threads.workers(), dispatcher, drops)
                : Spool.open(spec.spool(), spec.limits(), threads.workers(), dispatcher, drops);
        this.setting = new ReadPipeline.Context(
                spec.source(),
                spec.filter(),
                spec.linkEvents(),
                buffer,
                drops,
                new FailureReporter(threads.workers(), dispatcher),
                this::isSuspended);
        this.monitor = EndpointMonitor.ofConsumer(consumer, spec.readers(), buffer, drops);
    }

    static ConsumerRuntime start(DefaultConsumer consumer, ConsumerSpec spec, SharedResources resources) {
        SharedResources.Lease lease = resources.acquire(consumer.getEndpoint().getCamelContext());
        ConsumerRuntime runtime = null;
        try {
            runtime = new ConsumerRuntime(consumer, spec, lease);
            runtime.open(resources.sites());
            return runtime;
        } catch (RuntimeException e) {
            if (runtime != null) {
                runtime.forced = true;
                runtime.stop();
            }
            lease.close();
            throw e;
        }
    }

    private void open(PresenceGroupRegistry presenceGroups) {
        if (spec.source() == ReadSource.DATABASE) {
            database = DatabaseClaim.acquire(spec.readers());
        }
        if (spec.presence() != null) {
            site = presenceGroups.join(
                    spec.presence(),
                    spec.readers(),
                    new PresenceGroupRegistry.EventTarget(outbox(), drops, this::isSuspended),
                    lease.links().threads());
        }
        if (spec.source() != ReadSource.INVENTORY
                && spec.readers().target() instanceof ConnectionTarget.Outgoing direct
                && direct.link() instanceof SimSpec simulated) {
            simulated.readContinuously();
        }
        readers.set(EndpointReaders.open(spec.readers(), lease.links(), this));
    }

    @Override
    public void onReaderAdded(ReaderHandle<?> reader) {
        ReadPipeline pipeline = new ReadPipeline(reader, setting, emitterFor(reader));
        feeds.put(reader, pipeline);
        pipeline.start();
        monitor.joined(pipeline);
    }

    private EventEmitter emitterFor(ReaderHandle<?> reader) {
        if (site != null) {
            return site.addReader(reader);
        }
        return spec.emit() == EmitMode.ROUNDS ? new RoundEmitter(reader.name()) : EventEmitter.READS;
    }

    @Override
    public void onReaderRemoved(ReaderHandle<?> reader) {
        monitor.onReaderRemoved(reader);
        ReadPipeline pipeline = feeds.remove(reader);
        if (pipeline != null) {
            pipeline.close();
        }
    }

    private void updateBackPressure() {
        feeds.keySet().forEach(reader -> reader.session().updateBackPressure());
    }

    Collection<ReadPipeline> feeds() {
        return feeds.values();
    }

    EventBuffer outbox() {
        return setting.buffer();
    }

    EndpointMonitor monitor() {
        return monitor;
    }

    SharedThreads threads() {
        return lease.links().threads();
    }

    Executor workers() {
        return threads().workers();
    }

    void report(Exception failure) {
        setting.failures().report(failure);
    }

    boolean isSuspended() {
        return suspended;
    }

    void suspend() {
        suspendedAt = System.nanoTime();
        suspended = true;
        feeds().forEach(ReadPipeline::onSuspended);
        updateBackPressure();
        outbox().pause();
    }

    /**
     * Returns the work that Camel's graceful shutdown must wait for. When the whole context stops, this also closes the
     * readers once that work is done, and counts their last reads. The routes that those reads continue in are still running
     * at this point, and are stopped as soon as nothing is pending.
     */
    int pendingAtShutdown(IntSupplier pending) {
        int left = pendingAfterShortWait(pending);
        if (left == 0 && suspended && context.isStopping() && closeReaders()) {
            suspendedAt = System.nanoTime();
            return pendingAfterShortWait(pending);
        }
        return left;
    }

    /** Delivers the reads that wait in paused links before a graceful stop. Camel's timeout ends the wait by an interrupt. */
    void prepareShutdown(boolean suspendOnly, boolean timedOut) {
        if (suspendOnly) {
            return;
        }
        if (timedOut) {
            forced = true;
        }
        if (suspended && !isForced()) {
            drainLinks();
            outbox().addPolled(List.of());
            while (outbox().pendingExchanges() > 0
                    && !isForced()
                    && !Thread.currentThread().isInterrupted()) {
                LockSupport.parkNanos(SETTLING.toNanos() / 100);
            }
        }
    }

    private void drainLinks() {
        feeds.keySet().forEach(reader -> reader.session().drain());
    }

    /** Reads the links to their end and closes the readers. Returns false if they were closed already. */
    private boolean closeReaders() {
        EndpointReaders<?> open = readers.getAndSet(null);
        if (open == null) {
            return false;
        }
        drainLinks();
        open.close();
        if (!isForced()) {
            outbox().addPolled(List.of());
        }
        return true;
    }

    /**
     * Camel's shutdown looks again only after a second, and most work ends long before. The wait counts from the
     * suspension, so that the waits of a thousand consumers do not add up.
     */
    private int pendingAfterShortWait(IntSupplier pending) {
        int left = pending.getAsInt();
        while (left > 0 && suspended && System.nanoTime() - suspendedAt < SETTLING.toNanos()) {
            LockSupport.parkNanos(SETTLING.toNanos() / 100);
            left = pending.getAsInt();
        }
        return left;
    }

    void resume() {
        suspended = false;
        outbox().resume();
        updateBackPressure();
    }

    /** Whether the route takes nothing more. Camel may tell a consumer that its shutdown is forced only after the stop. */
    boolean isForced() {
        return forced || (suspended && context.getShutdownStrategy().isTimeoutOccurred());
    }

    void stop() {
        boolean atOnce = isForced();
        try (lease;
                monitor;
                DatabaseClaim claim = database) {
            closeReaders();
            if (site != null) {
                site.close();
            }
            outbox().close(atOnce ? Duration.ZERO : LAST_HANDOVER);
        }
    }
}
