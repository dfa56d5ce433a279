package io.github.camelrfid.internal.camel.consumer;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.error.ReaderUnavailableException;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.internal.camel.EventLoopHandoff;
import io.github.camelrfid.internal.camel.SharedResources;
import io.github.camelrfid.internal.delivery.filter.ReadFilter;
import io.github.camelrfid.internal.reader.EndpointReaders;
import io.github.camelrfid.internal.reader.InventoryResult;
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
 * What {@code pollEnrich} and {@code ConsumerTemplate} get: each call asks the reader anew, so no read is stale. It gives
 * the whole round, or waits for a tag and gives the strongest read.
 */
public final class RfidPollingConsumer extends PollingConsumerSupport implements IsSingleton {
    private static final Duration PAUSE = Duration.ofMillis(50);
    private static final long OVER_CHECK_MILLIS = 10;
    private static final Duration FOR_EVER = Duration.ofDays(365L * 100);

    private record Running(
            SharedResources.Lease lease, EndpointReaders<?> readers, Map<ReaderHandle<?>, ReadFilter> filters) {}

    private final ConsumerSpec spec;
    private final SharedResources resources;
    private volatile @Nullable Running running;

    public RfidPollingConsumer(Endpoint endpoint, ConsumerSpec spec, SharedResources resources) {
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
        return receive(FOR_EVER, true);
    }

    /** No read is at hand without asking, so this asks once. An inventory that has begun may take its time. */
    @Override
    public @Nullable Exchange receiveNoWait() {
        return receive(spec.readers().timeouts().timeout(), false);
    }

    @Override
    public @Nullable Exchange receive(long timeoutMillis) {
        if (timeoutMillis <= 0) {
            return timeoutMillis == 0 ? receiveNoWait() : receive();
        }
        return receive(Duration.ofMillis(Math.min(timeoutMillis, FOR_EVER.toMillis())), true);
    }

    private @Nullable Exchange receive(Duration timeout, boolean again) {
        EventLoopHandoff.requireOffWorkerGroup(
                spec.readers(),
                requireNonNullElse(
                        spec.readers().name(), spec.readers().target().key()));
        long deadline = System.nanoTime() + timeout.toNanos();
        AtomicBoolean seeingThrough = new AtomicBoolean();
        BooleanSupplier over = () -> running == null || (!seeingThrough.get() && System.nanoTime() - deadline >= 0);
        try {
            for (Running now = running; now != null && !over.getAsBoolean(); now = running) {
                Optional<? extends RfidEvent> event = await(askAside(now, over, () -> seeingThrough.set(!again)), over);
                if (event.isPresent() || !again) {
                    return event.map(
                                    found -> EventMessage.attachTo(getEndpoint().createExchange(), found))
                            .orElse(null);
                }
                TimeUnit.NANOSECONDS.sleep(Math.min(PAUSE.toNanos(), deadline - System.nanoTime()));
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
            Future<Optional<? extends RfidEvent>> answer, BooleanSupplier over)
            throws InterruptedException, ExecutionException {
        while (true) {
            try {
                return answer.get(OVER_CHECK_MILLIS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException e) {
                if (over.getAsBoolean() && !answer.isDone()) {
                    return Optional.empty();
                }
            }
        }
    }

    /** On a worker, as a command that is under way outlasts the caller's timeout. */
    private Future<Optional<? extends RfidEvent>> askAside(Running now, BooleanSupplier over, Runnable begun) {
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        return ask(now, now.readers().awaitSingle(), over, begun);
                    } catch (ReaderUnavailableException e) {
                        return Optional.empty();
                    }
                },
                now.lease().links().threads().workers());
    }

    private Optional<? extends RfidEvent> ask(
            Running now, ReaderHandle<?> reader, BooleanSupplier over, Runnable begun) {
        InventoryResult inventory = reader.runPoll(over, channel -> {
            if (over.getAsBoolean()) {
                return new InventoryResult(List.of(), false);
            }
            begun.run();
            return reader.driver().inventory(channel);
        });
        if (over.getAsBoolean()) {
            return Optional.empty();
        }
        ReadFilter filter = now.filters().computeIfAbsent(reader, own -> new ReadFilter(spec.filter(), own));
        Instant time = Instant.now();
        if (spec.emit() == EmitMode.ROUNDS) {
            return Optional.of(
                    TagRound.of(filter.toEvents(inventory.tags(), time), !inventory.complete(), reader.name(), time));
        }
        // One at a time, so that repeatAfter counts only the read that is given.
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
        SharedResources.Lease lease = resources.acquire(getEndpoint().getCamelContext());
        try {
            running = new Running(
                    lease, EndpointReaders.open(spec.readers(), lease.links(), null), new ConcurrentHashMap<>());
        } catch (RuntimeException e) {
            lease.close();
            throw e;
        }
    }

    @Override
    protected void doStop() {
        Running now = running;
        running = null;
        if (now != null) {
            now.readers().close();
            now.lease().close();
        }
    }
}
