package io.github.camelrfid.internal.camel.consumer;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.internal.camel.EventLoopHandoff;
import io.github.camelrfid.internal.camel.SharedEndpointResources;
import io.github.camelrfid.internal.concurrent.Deadline;
import io.github.camelrfid.internal.concurrent.RefCountedRegistry;
import io.github.camelrfid.internal.delivery.filter.ReadFilter;
import io.github.camelrfid.internal.reader.ConnectionResources;
import io.github.camelrfid.internal.reader.EndpointReaders;
import io.github.camelrfid.internal.reader.InventoryResult;
import io.github.camelrfid.internal.reader.ReadSource;
import io.github.camelrfid.internal.reader.ReaderHandle;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.IsSingleton;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.support.PollingConsumerSupport;
import org.jspecify.annotations.Nullable;

/**
 * The consumer behind {@code pollEnrich} and {@code ConsumerTemplate}. Each call runs a new inventory, so it never
 * returns a stale read. With {@code emit=rounds} it returns the whole round. Otherwise it repeats the inventory until a
 * tag is found, and returns the read with the strongest signal.
 */
public final class RfidPollingConsumer extends PollingConsumerSupport implements IsSingleton {
    private static final Duration RETRY_DELAY = Duration.ofMillis(50);
    private static final long CANCEL_CHECK_MILLIS = 10;
    private static final Duration NO_TIMEOUT = Duration.ofDays(365L * 100);

    private record Running(
            RefCountedRegistry<?, ConnectionResources>.Lease lease,
            EndpointReaders<?> readers,
            Map<ReaderHandle<?>, ReadFilter> filters) {}

    private final ConsumerSpec spec;
    private final SharedEndpointResources resources;
    private volatile @Nullable Running running;

    public RfidPollingConsumer(Endpoint endpoint, ConsumerSpec spec, SharedEndpointResources resources) {
        super(endpoint);
        this.spec = spec;
        this.resources = resources;
    }

    @Override
    public boolean isSingleton() {
        return true;
    }

    @Override
    public @Nullable Exchange receive() {
        return receive(NO_TIMEOUT, true);
    }

    /**
     * Runs one inventory and waits until it has finished. Despite its name, this method has to wait, because the
     * consumer stores no reads that it could return at once.
     */
    @Override
    public @Nullable Exchange receiveNoWait() {
        return receive(spec.readers().timeouts().timeout(), false);
    }

    @Override
    public @Nullable Exchange receive(long timeoutMillis) {
        if (timeoutMillis <= 0) {
            return timeoutMillis == 0 ? receiveNoWait() : receive();
        }
        return receive(Duration.ofMillis(Math.min(timeoutMillis, NO_TIMEOUT.toMillis())), true);
    }

    private @Nullable Exchange receive(Duration timeout, boolean repeat) {
        EventLoopHandoff.requireOffWorkerGroup(
                spec.readers(),
                requireNonNullElse(
                        spec.readers().name(), spec.readers().target().key()));
        Running started = running;
        if (started == null) {
            return null;
        }
        Deadline deadline = started.lease().get().threads().clock().deadlineAfter(timeout);
        AtomicBoolean ignoreDeadline = new AtomicBoolean();
        BooleanSupplier cancelled = () -> running == null || (!ignoreDeadline.get() && deadline.isExpired());
        try {
            for (Running state = started; state != null && !cancelled.getAsBoolean(); state = running) {
                Optional<? extends RfidEvent> event =
                        await(runInventoryAsync(state, cancelled, () -> ignoreDeadline.set(!repeat)), cancelled);
                if (event.isPresent() || !repeat) {
                    return event.map(
                                    found -> EventMessage.attachTo(getEndpoint().createExchange(), found))
                            .orElse(null);
                }
                TimeUnit.NANOSECONDS.sleep(Math.min(RETRY_DELAY.toNanos(), deadline.remainingNanos()));
            }
            return null;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return null;
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException failure ? failure : new RuntimeCamelException(e.getCause());
        }
    }

    private static Optional<? extends RfidEvent> await(
            Future<Optional<? extends RfidEvent>> result, BooleanSupplier cancelled)
            throws InterruptedException, ExecutionException {
        while (true) {
            try {
                return result.get(CANCEL_CHECK_MILLIS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException e) {
                if (cancelled.getAsBoolean() && !result.isDone()) {
                    return Optional.empty();
                }
            }
        }
    }

    /**
     * Runs the inventory on a worker, so that the caller can return at its timeout while the command is still in
     * progress.
     */
    private Future<Optional<? extends RfidEvent>> runInventoryAsync(
            Running state, BooleanSupplier cancelled, Runnable onStarted) {
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        return runInventory(state, state.readers().awaitSingle(), cancelled, onStarted);
                    } catch (ReaderUnavailableException e) {
                        return Optional.empty();
                    }
                },
                state.lease().get().threads().workers());
    }

    private Optional<? extends RfidEvent> runInventory(
            Running state, ReaderHandle<?> reader, BooleanSupplier cancelled, Runnable onStarted) {
        ReadFilter filter = state.filters().computeIfAbsent(reader, handle -> {
            ReadFilter created = new ReadFilter(spec.filter(), handle);
            created.registerWithDriver(ReadSource.INVENTORY, () -> true, status -> {});
            return created;
        });
        InventoryResult inventory = reader.runPoll(cancelled, channel -> {
            if (cancelled.getAsBoolean()) {
                return new InventoryResult(List.of(), false);
            }
            onStarted.run();
            return reader.driver().inventory(channel);
        });
        if (cancelled.getAsBoolean()) {
            return Optional.empty();
        }
        Instant time = Instant.now();
        if (spec.emit() == EmitMode.ROUNDS) {
            return Optional.of(
                    TagRound.of(filter.toEvents(inventory.tags(), time), !inventory.complete(), reader.name(), time));
        }
        // Pass the reads to the filter one at a time, strongest first, and stop at the first that it accepts. With
        // repeatAfter, the filter remembers each tag that it accepts and suppresses that tag for a while. It must
        // therefore not accept tags that this call does not return.
        List<TagRead> strongestFirst = new ArrayList<>(inventory.tags());
        strongestFirst.sort(Comparator.comparingInt(read -> -requireNonNullElse(read.rssiDbm(), 0)));
        for (TagRead read : strongestFirst) {
            for (TagEvent event : filter.toEvents(List.of(read), time)) {
                return Optional.of(event);
            }
        }
        return Optional.empty();
    }

    @Override
    protected void doStart() {
        RefCountedRegistry<?, ConnectionResources>.Lease lease =
                resources.acquire(getEndpoint().getCamelContext());
        try {
            running = new Running(
                    lease, EndpointReaders.open(spec.readers(), lease.get(), null), new ConcurrentHashMap<>());
        } catch (RuntimeException e) {
            lease.close();
            throw e;
        }
    }

    @Override
    protected void doStop() {
        Running state = running;
        running = null;
        if (state != null) {
            state.readers().close();
            state.lease().close();
        }
    }
}
