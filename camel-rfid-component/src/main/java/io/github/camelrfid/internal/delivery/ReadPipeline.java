package io.github.camelrfid.internal.delivery;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.event.InputEvent;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.internal.concurrent.LogThrottle;
import io.github.camelrfid.internal.delivery.buffer.DroppedEventReporter;
import io.github.camelrfid.internal.delivery.buffer.EventBuffer;
import io.github.camelrfid.internal.delivery.buffer.FailureReporter;
import io.github.camelrfid.internal.delivery.filter.ReadFilter;
import io.github.camelrfid.internal.delivery.filter.ReadFilterSpec;
import io.github.camelrfid.internal.reader.InventoryResult;
import io.github.camelrfid.internal.reader.PushModeListener;
import io.github.camelrfid.internal.reader.PushModeListeners;
import io.github.camelrfid.internal.reader.PushModeStatus;
import io.github.camelrfid.internal.reader.PushedReadDispatcher;
import io.github.camelrfid.internal.reader.ReadSource;
import io.github.camelrfid.internal.reader.ReaderEvent;
import io.github.camelrfid.internal.reader.ReaderHandle;
import io.github.camelrfid.internal.session.LinkStatus;
import io.github.camelrfid.internal.session.ReaderSession;
import java.time.Instant;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries one reader's polled or pushed reads to one consumer: filters them, passes them to the {@link EventEmitter},
 * and adds the resulting events to the consumer's {@link EventBuffer}.
 */
public final class ReadPipeline implements ReaderSession.Subscriber, PushedReadDispatcher.Listener, PushModeListener {
    /**
     * The settings and objects that all pipelines of a consumer share.
     *
     * @param linkEvents whether the route also receives an event when a link goes up or down
     */
    public record Context(
            ReadSource source,
            ReadFilterSpec filter,
            boolean linkEvents,
            EventBuffer buffer,
            DroppedEventReporter drops,
            FailureReporter failures,
            BooleanSupplier suspended) {}

    private static final Logger LOG = LoggerFactory.getLogger(ReadPipeline.class);

    private final LogThrottle heldReadsLog = new LogThrottle();
    private final ReaderHandle<?> reader;
    private final Context context;
    private final EventEmitter emitter;
    private final ReadFilter filter;
    private final ReaderFaultState faults;
    private final EventBuffer buffer;
    private final EventEmitter.Output pushOutput;
    private final @Nullable ReaderDatabaseDrainer drainer;

    /**
     * The consumers that use the same LLRP reader with {@code source=push}. The reader runs a continuous inventory for
     * them, and this polling consumer must ignore the reads of that inventory. The field is null if the reader is not
     * an LLRP reader, or if this consumer does not poll.
     */
    private final @Nullable PushModeListeners pushConsumers;

    public ReadPipeline(ReaderHandle<?> reader, Context context, EventEmitter emitter) {
        this.reader = reader;
        this.context = context;
        this.emitter = emitter;
        this.filter = new ReadFilter(context.filter(), reader);
        this.faults = new ReaderFaultState(reader.session());
        this.buffer = context.buffer();
        this.pushOutput = buffer::add;
        this.pushConsumers = context.source() != ReadSource.PUSH
                        && reader.driver().inventoryControl().isPresent()
                ? PushModeListeners.of(reader.session())
                : null;
        this.drainer = context.source() == ReadSource.DATABASE
                ? new ReaderDatabaseDrainer(reader, filter, emitter, buffer, faults)
                : null;
    }

    public void start() {
        if (context.source() == ReadSource.PUSH) {
            reader.addPushModeListener(this);
        }
        reader.session().subscribe(this);
        reader.pushedReads().add(this);
        filter.registerWithDriver(
                context.source(), () -> !isSuspended() && !reader.pushedReads().isCongested(), this::onPushMode);
    }

    public ReaderHandle<?> reader() {
        return reader;
    }

    public ReadFilter filter() {
        return filter;
    }

    /**
     * Returns the fault that stops a connected reader from supplying reads, such as a wrong mode, or null if there is
     * none.
     */
    public @Nullable RfidException fault() {
        return faults.current();
    }

    /**
     * Returns the last known number of reads stored in the reader. The result is empty if the consumer does not use
     * {@code source=database}.
     */
    public OptionalLong backlog() {
        return drainer == null ? OptionalLong.empty() : OptionalLong.of(drainer.backlog());
    }

    /**
     * Polls the reader once. A poll runs an inventory, except with {@code source=database}, where it fetches the
     * reader's stored reads. Calls must not overlap.
     *
     * @return the number of events produced, or empty if the poll was skipped
     */
    public OptionalInt poll(BooleanSupplier cancelled) throws InterruptedException {
        if (emitter.isFull() || (drainer == null && buffer.isFull())) {
            emitter.onReadingInterrupted();
            return OptionalInt.empty();
        }
        try {
            if (drainer != null) {
                return drainer.isDue() ? OptionalInt.of(drainer.drain(cancelled)) : OptionalInt.empty();
            }
            int events = takeInventory(cancelled);
            faults.clear();
            return OptionalInt.of(events);
        } catch (RfidException e) {
            emitter.onReadingInterrupted();
            if (cancelled.getAsBoolean()) {
                return OptionalInt.empty();
            }
            faults.onPollFailed(e);
            throw e;
        }
    }

    private int takeInventory(BooleanSupplier cancelled) {
        int[] events = {0};
        // The events are added to the buffer inside this callback, while the link lock is still held. Otherwise reads
        // that the reader pushes after the poll could reach the buffer before the poll's own events.
        return reader.runPoll(cancelled, channel -> {
            long startNanos = reader.session().clock().nanoTime();
            InventoryResult inventory = reader.driver().inventory(channel);
            long endNanos = reader.session().clock().nanoTime();
            Instant end = now();
            PollResult poll = new PollResult(
                    filter.toEvents(inventory.tags(), end), end, startNanos, endNanos, inventory.complete(), false);
            emitter.onPoll(poll, emitted -> {
                events[0] += emitted.size();
                buffer.addPolled(emitted);
            });
            return events[0];
        });
    }

    @Override
    public void onHeldReads(List<TagRead> reads, Instant time) {
        if (emitter.acceptsHeldReads()) {
            emitter.onPushedReads(filter.toEvents(reads, time), pushOutput);
        } else if (heldReadsLog.tryAcquire()) {
            LOG.info("Presence tracking ignores the reads that the {} made before it was connected", reader);
        }
    }

    @Override
    public void onReads(List<TagRead> reads, Instant time) {
        if (pushConsumers != null && !pushConsumers.isEmpty()) {
            return;
        }
        if (context.source() == ReadSource.PUSH && faults.current() != null) {
            faults.clear();
        }
        List<TagEvent> events = filter.toEvents(reads, time);
        if (drainer == null || !(emitter instanceof RoundEmitter)) {
            emitter.onPushedReads(events, pushOutput);
            return;
        }
        // With source=database, a fetch reply that arrives after its timeout is handled here, like pushed reads. It may
        // repeat reads that the route has already received. The component recognises a round as a duplicate only if the
        // round does not mix repeated and new reads. So give each repeated read its own round. The route's tag writes
        // for that read are then not sent again.
        for (TagEvent event : events) {
            if (drainer.isUnremoved(event.read())) {
                buffer.add(List.of(TagRound.of(List.of(event), true, reader.name(), time)));
            } else {
                emitter.onPushedReads(List.of(event), pushOutput);
            }
        }
    }

    @Override
    public void onReaderEvent(ReaderEvent event) {
        if (event instanceof ReaderEvent.Fault fault) {
            raise(fault.cause());
        } else if (event instanceof ReaderEvent.InputChanged input && reader.emitsInputEvents()) {
            buffer.add(List.of(InputEvent.of(input.pin(), input.on(), reader.name(), input.time())));
        } else if (event instanceof ReaderEvent.ReadsLost lost) {
            emitter.onReadingInterrupted();
            context.drops().addUnknown(lost.time(), lost.reason());
        } else if (event instanceof ReaderEvent.ReadingInterrupted) {
            emitter.onReadingInterrupted();
        }
    }

    @Override
    public void onReadsMissed(long count, Instant from, Instant to, String reason) {
        context.drops().add(count, from, to, reason);
    }

    @Override
    public void onPushMode(PushModeStatus mode) {
        RefusedException fault = mode.fault();
        if (fault == null) {
            faults.clear();
        } else {
            raise(fault);
        }
    }

    private void raise(RefusedException fault) {
        if (faults.raise(fault)) {
            context.failures().report(fault);
        }
    }

    @Override
    public void onStatusChanged(LinkStatus status) {
        boolean down = status.state() == LinkStatus.State.DOWN;
        if (down) {
            emitter.onReadingInterrupted();
        }
        if (context.linkEvents() && status.state() != LinkStatus.State.CONNECTING) {
            buffer.add(List.of(
                    down
                            ? LinkEvent.down(String.valueOf(status.lastError()), reader.name(), status.since())
                            : LinkEvent.up(reader.name(), status.since())));
        }
    }

    /**
     * Returns whether the consumer's buffer is full, which makes the component stop reading from the link. While the
     * route is suspended, the result is always false, so that the route does not block other routes on the same link.
     */
    @Override
    public boolean isFull() {
        return !isSuspended() && buffer.isFull();
    }

    @Override
    public boolean isSuspended() {
        return context.suspended().getAsBoolean();
    }

    /**
     * Called when the consumer is suspended, so that tags are not reported as departed merely because nothing is read
     * during the suspension.
     */
    public void onSuspended() {
        emitter.onReadingInterrupted();
    }

    /** Stops listening to the reader, and adds any remaining events to the buffer. */
    public void close() {
        reader.pushedReads().remove(this);
        reader.session().unsubscribe(this);
        if (drainer != null) {
            drainer.close();
        }
        emitter.close(buffer::addPolled);
    }

    /** Returns the wall-clock time in whole milliseconds, which is the precision of an event's time. */
    static Instant now() {
        return Instant.ofEpochMilli(System.currentTimeMillis());
    }
}
