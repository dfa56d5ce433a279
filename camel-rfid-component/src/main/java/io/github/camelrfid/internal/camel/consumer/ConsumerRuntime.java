package io.github.camelrfid.internal.camel.consumer;

import io.github.camelrfid.internal.camel.SharedEndpointResources;
import io.github.camelrfid.internal.camel.monitoring.EndpointMonitor;
import io.github.camelrfid.internal.concurrent.Deadline;
import io.github.camelrfid.internal.concurrent.RefCountedRegistry;
import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.delivery.EventEmitter;
import io.github.camelrfid.internal.delivery.ReadPipeline;
import io.github.camelrfid.internal.delivery.RoundEmitter;
import io.github.camelrfid.internal.delivery.buffer.DroppedEventReporter;
import io.github.camelrfid.internal.delivery.buffer.EventBuffer;
import io.github.camelrfid.internal.delivery.buffer.EventDispatcher;
import io.github.camelrfid.internal.delivery.buffer.FailureReporter;
import io.github.camelrfid.internal.delivery.buffer.InMemoryEventBuffer;
import io.github.camelrfid.internal.link.sim.SimulatedLinkSpec;
import io.github.camelrfid.internal.presence.PresenceGroupRegistry;
import io.github.camelrfid.internal.presence.PresenceMembership;
import io.github.camelrfid.internal.presence.PresenceView;
import io.github.camelrfid.internal.reader.ConnectionResources;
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
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.apache.camel.CamelContext;
import org.apache.camel.Route;
import org.apache.camel.support.DefaultConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Owns everything that a started consumer needs: its readers, a {@link ReadPipeline} for each reader, the event buffer
 * and the monitor. It also implements suspend, resume and shutdown for the polling and the push consumer.
 */
final class ConsumerRuntime implements RunningConsumer, EndpointReaders.Listener {
    private static final Logger LOG = LoggerFactory.getLogger(ConsumerRuntime.class);
    /**
     * How long a stopping consumer waits for its buffered events to be delivered. A graceful shutdown empties the
     * buffer beforehand, so this wait matters only for late events, or if the stop is not graceful.
     */
    private static final Duration FINAL_DELIVERY_TIMEOUT = Duration.ofSeconds(3);

    private static final Duration SHORT_WAIT = Duration.ofMillis(300);
    private static final long RECHECK_NANOS = 3_000_000;

    private final CamelContext context;
    private final ConsumerSpec spec;
    private final RefCountedRegistry<?, ConnectionResources>.Lease lease;

    private final Map<ReaderHandle<?>, ReadPipeline> pipelines = new ConcurrentHashMap<>();
    private final ReadPipeline.Context pipelineContext;
    private final DroppedEventReporter drops;
    private final EndpointMonitor monitor;
    private final PollRunner polls;
    private @Nullable TagDatabaseLock databaseClaim;
    private @Nullable PresenceMembership presenceGroup;
    private final @Nullable PresenceView view;
    private final AtomicReference<@Nullable EndpointReaders<?>> readers = new AtomicReference<>();
    private final List<LateReadReporter> lateReads = new CopyOnWriteArrayList<>();
    private volatile boolean suspended;
    /**
     * True if this consumer was suspended together with the whole Camel context, and the context also has non-RFID
     * routes. This consumer may feed such a route, for example through {@code direct:}, and a suspended route accepts
     * no exchanges. So if the context is then stopped, the consumer does not try to deliver its remaining events.
     */
    private volatile boolean downstreamSuspended;

    private volatile Deadline shortWaitEnd;
    private volatile boolean forced;

    private ConsumerRuntime(
            DefaultConsumer consumer, ConsumerSpec spec, RefCountedRegistry<?, ConnectionResources>.Lease lease) {
        this.context = consumer.getEndpoint().getCamelContext();
        this.view = context.getCamelContextExtension().getContextPlugin(PresenceView.class);
        this.spec = spec;
        this.lease = lease;
        SharedThreads threads = lease.get().threads();
        this.shortWaitEnd = threads.clock().deadlineAfter(Duration.ZERO);
        EventDispatcher dispatcher = new ExchangeDispatcher(consumer, this::updateBackPressure);
        this.drops = new DroppedEventReporter(threads, dispatcher);

        EventBuffer buffer = spec.spool() == null
                ? new InMemoryEventBuffer(spec.limits(), threads, dispatcher, drops)
                : Spool.open(spec.spool(), spec.limits(), threads.workers(), dispatcher, drops);
        this.pipelineContext = new ReadPipeline.Context(
                spec.source(),
                spec.filter(),
                spec.linkEvents(),
                buffer,
                drops,
                new FailureReporter(threads.workers(), dispatcher),
                this::isSuspended);
        this.monitor = EndpointMonitor.ofConsumer(consumer, spec.readers(), buffer, drops);
        this.polls = new PollRunner(this, spec.readers().target() instanceof ConnectionTarget.Listening);
    }

    static ConsumerRuntime start(DefaultConsumer consumer, ConsumerSpec spec, SharedEndpointResources resources) {
        RefCountedRegistry<?, ConnectionResources>.Lease lease =
                resources.acquire(consumer.getEndpoint().getCamelContext());
        ConsumerRuntime runtime = null;
        try {
            runtime = new ConsumerRuntime(consumer, spec, lease);
            runtime.open(resources.presenceGroups());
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
            databaseClaim = TagDatabaseLock.acquire(spec.readers(), threads());
        }
        if (spec.presence() != null) {
            presenceGroup = presenceGroups.join(
                    spec.presence(),
                    spec.readers(),
                    new PresenceGroupRegistry.EventTarget(
                            buffer(), drops, pipelineContext.failures(), this::isSuspended),
                    threads(),
                    view);
            monitor.onGroupJoined(presenceGroup);
        }
        if (spec.source() != ReadSource.INVENTORY
                && !spec.readers().protocol().hostStartsReading()
                && spec.readers().target() instanceof ConnectionTarget.Outgoing outgoing
                && outgoing.link() instanceof SimulatedLinkSpec simulated) {
            simulated.readContinuously();
        }
        readers.set(EndpointReaders.open(spec.readers(), lease.get(), this));
    }

    @Override
    public void onReaderAdded(ReaderHandle<?> reader) {
        ReadPipeline pipeline = new ReadPipeline(reader, pipelineContext, emitterFor(reader));
        if (view != null) {
            pipeline.filter().setObserver(view.listener()::onReads);
        }
        pipelines.put(reader, pipeline);
        pipeline.start();
        monitor.onPipelineAdded(pipeline);
    }

    private EventEmitter emitterFor(ReaderHandle<?> reader) {
        if (presenceGroup != null) {
            return presenceGroup.addReader(reader);
        }
        return spec.emit() == EmitMode.ROUNDS ? new RoundEmitter(reader.name()) : EventEmitter.READS;
    }

    @Override
    public void onReaderRemoved(ReaderHandle<?> reader) {
        monitor.onReaderRemoved(reader);
        ReadPipeline pipeline = pipelines.remove(reader);
        if (pipeline != null) {
            pipeline.close();
        }
    }

    private void updateBackPressure() {
        pipelines.keySet().forEach(reader -> reader.session().updateBackPressure());
    }

    Collection<ReadPipeline> pipelines() {
        return pipelines.values();
    }

    EventBuffer buffer() {
        return pipelineContext.buffer();
    }

    PollRunner polls() {
        return polls;
    }

    EndpointMonitor monitor() {
        return monitor;
    }

    SharedThreads threads() {
        return lease.get().threads();
    }

    void report(Exception failure) {
        pipelineContext.failures().report(failure);
    }

    boolean isSuspended() {
        return suspended;
    }

    @Override
    public void suspend() {
        LOG.debug(
                "Back pressure starts on {}, because a consumer is suspended",
                spec.readers().target().key());
        shortWaitEnd = threads().clock().deadlineAfter(SHORT_WAIT);
        downstreamSuspended = context.isSuspending() && hasOtherKindsOfRoutes();
        suspended = true;
        pipelines().forEach(ReadPipeline::onSuspended);
        updateBackPressure();
        buffer().pause();
        polls.restartGracePeriod();
    }

    private boolean hasOtherKindsOfRoutes() {
        return context.getRoutes().stream()
                .map(Route::getConsumer)
                .anyMatch(other -> !(other instanceof ConsumerLifecycle.Owner));
    }

    /**
     * Returns the number of exchanges and polls that Camel's graceful shutdown must wait for.
     *
     * <p>If the whole context is stopping and nothing is pending, this method first closes the readers and then counts
     * again, because closing a reader can produce some last reads. This is the last chance to deliver those reads: once
     * the result is 0, Camel stops the downstream routes, such as {@code direct:} routes.
     */
    @Override
    public int pendingAtShutdown() {
        int count = pendingAfterShortWait();
        if (count == 0 && suspended && context.isStopping() && closeReadersAndReportLateReads()) {
            shortWaitEnd = threads().clock().deadlineAfter(SHORT_WAIT);
            return pendingAfterShortWait();
        }
        return count;
    }

    /**
     * Before a graceful stop, delivers the reads that back pressure has left waiting in the sockets. Camel interrupts
     * this method if its shutdown timeout expires.
     */
    @Override
    public void prepareShutdown(boolean suspendOnly, boolean timedOut) {
        if (suspendOnly) {
            return;
        }
        if (timedOut) {
            forced = true;
        }
        if (suspended && !cannotDeliver()) {
            drainLinks();
            buffer().releaseQueued();
            while (buffer().pendingExchanges() > 0
                    && !isForced()
                    && !Thread.currentThread().isInterrupted()) {
                LockSupport.parkNanos(RECHECK_NANOS);
            }
        }
    }

    private void drainLinks() {
        pipelines.keySet().forEach(reader -> reader.session().drain());
    }

    private boolean closeReadersAndReportLateReads() {
        List<ReadPipeline> closing = List.copyOf(pipelines());
        boolean closed = closeReaders();
        if (closed) {
            closing.forEach(pipeline -> lateReads.add(LateReadReporter.start(pipeline, drops)));
        }
        return closed;
    }

    /**
     * Receives the bytes that are still waiting on the links, and then closes the readers. Returns false if the readers
     * were already closed.
     */
    private boolean closeReaders() {
        EndpointReaders<?> open = readers.getAndSet(null);
        if (open == null) {
            return false;
        }
        drainLinks();
        open.close();
        if (!cannotDeliver()) {
            buffer().releaseQueued();
        }
        return true;
    }

    /**
     * Waits briefly for the pending exchanges and polls to finish, and returns how many remain. The wait speeds up a
     * shutdown: if the result is above 0, Camel sleeps a full second before it asks again. The wait's deadline is set
     * when the consumer is suspended, so the waits of many consumers overlap instead of adding up.
     */
    private int pendingAfterShortWait() {
        int count = polls.pending();
        while (count > 0 && suspended && !shortWaitEnd.isExpired()) {
            LockSupport.parkNanos(RECHECK_NANOS);
            count = polls.pending();
        }
        return count;
    }

    @Override
    public void resume() {
        LOG.debug(
                "Back pressure from a suspended consumer ends on {}",
                spec.readers().target().key());
        suspended = false;
        buffer().resume();
        updateBackPressure();
    }

    /**
     * Returns whether the shutdown is forced, because its timeout has expired or the consumer failed to start. No more
     * events can be delivered then. Camel's shutdown strategy is asked too, because the callback that sets
     * {@code forced} may come only after the consumer has stopped.
     */
    @Override
    public boolean isForced() {
        return forced || (suspended && context.getShutdownStrategy().isTimeoutOccurred());
    }

    /**
     * Returns whether the route can no longer take events. The remaining events then stay in the spool, or are reported
     * as dropped. There are two cases: the shutdown is forced, or a suspended Camel context with non-RFID routes is
     * being stopped. Suspended {@code direct:} and {@code seda:} routes accept nothing, so a delivery to them would
     * block until the shutdown times out.
     */
    private boolean cannotDeliver() {
        return isForced() || (suspended && downstreamSuspended && context.isStopping());
    }

    @Override
    public void stop() {
        polls.stop();
        boolean immediately = cannotDeliver();
        try (lease;
                monitor;
                TagDatabaseLock claim = databaseClaim;
                PresenceMembership membership = presenceGroup) {
            closeReaders();
            lateReads.forEach(LateReadReporter::close);
            buffer().close(immediately ? Duration.ZERO : FINAL_DELIVERY_TIMEOUT);
        }
    }
}
