package io.github.camelrfid.internal.delivery;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.delivery.buffer.DroppedEventReporter;
import io.github.camelrfid.internal.delivery.buffer.EventBuffer;
import io.github.camelrfid.internal.delivery.buffer.FailureReporter;
import io.github.camelrfid.internal.delivery.filter.FilterSpec;
import io.github.camelrfid.internal.delivery.filter.ReadFilter;
import io.github.camelrfid.internal.reader.InventoryResult;
import io.github.camelrfid.internal.reader.PushModeListener;
import io.github.camelrfid.internal.reader.PushModeStatus;
import io.github.camelrfid.internal.reader.ReadDispatcher;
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

/** One reader's reads on their way into one consumer's outbox, whether polled or pushed. */
public final class ReadPipeline implements ReaderSession.Subscriber, ReadDispatcher.Listener, PushModeListener {
    /**
     * What the feeds of a consumer have in common.
     *
     * @param linkEvents whether the route also hears of the link's ups and downs
     */
    public record Context(
            ReadSource source,
            FilterSpec filter,
            boolean linkEvents,
            EventBuffer buffer,
            DroppedEventReporter drops,
            FailureReporter failures,
            BooleanSupplier suspended) {}

    private final ReaderHandle<?> reader;
    private final Context setting;
    private final EventEmitter emitter;
    private final ReadFilter filter;
    private final ReaderFaultState faults;
    private final EventBuffer buffer;
    private final EventEmitter.Output pushOutput;
    private final @Nullable DatabaseDrainer drainer;

    public ReadPipeline(ReaderHandle<?> reader, Context setting, EventEmitter emitter) {
        this.reader = reader;
        this.setting = setting;
        this.emitter = emitter;
        this.filter = new ReadFilter(setting.filter(), reader);
        this.faults = new ReaderFaultState(reader.session());
        this.buffer = setting.buffer();
        this.pushOutput = buffer::add;
        this.drainer = setting.source() == ReadSource.DATABASE
                ? new DatabaseDrainer(reader, filter, emitter, buffer, faults)
                : null;
    }

    public void start() {
        if (setting.source() == ReadSource.PUSH) {
            reader.addPushModeListener(this);
        }
        reader.session().subscribe(this);
        reader.pushedReads().add(this);
    }

    public ReaderHandle<?> reader() {
        return reader;
    }

    public ReadFilter filter() {
        return filter;
    }

    /** Why the reader gives no reads although it answers, such as a wrong mode. */
    public @Nullable RfidException fault() {
        return faults.current();
    }

    /** The records that wait in the reader's database, as last seen. */
    public OptionalLong backlog() {
        return drainer == null ? OptionalLong.empty() : OptionalLong.of(drainer.backlog());
    }

    /**
     * Takes one inventory, or drains the database. One call at a time.
     *
     * @return how many events that made, or empty if the poll was left out
     */
    public OptionalInt poll(BooleanSupplier cancelled) throws InterruptedException {
        if (drainer == null && buffer.isFull()) {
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
        // Within the turn, so that no later push overtakes these reads.
        return reader.runPoll(cancelled, channel -> {
            long startNanos = System.nanoTime();
            InventoryResult inventory = reader.driver().inventory(channel);
            long endNanos = System.nanoTime();
            Instant end = now();
            PollResult poll = new PollResult(
                    filter.toEvents(inventory.tags(), end), end, startNanos, endNanos, inventory.complete(), false);
            emitter.onPoll(poll, made -> {
                events[0] += made.size();
                buffer.addPolled(made);
            });
            return events[0];
        });
    }

    @Override
    public void onReads(List<TagRead> reads, Instant time) {
        if (setting.source() == ReadSource.PUSH && faults.current() != null) {
            faults.clear();
        }
        emitter.onPushedReads(filter.toEvents(reads, time), pushOutput);
    }

    @Override
    public void onReaderEvent(ReaderEvent event) {
        if (event instanceof ReaderEvent.Fault fault) {
            raise(fault.cause());
        }
    }

    @Override
    public void onReadsMissed(long count, Instant from, Instant to, String reason) {
        setting.drops().add(count, from, to, reason);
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
            setting.failures().report(fault);
        }
    }

    @Override
    public void onStatusChanged(LinkStatus status) {
        boolean down = status.state() == LinkStatus.State.DOWN;
        if (down) {
            emitter.onReadingInterrupted();
        }
        if (setting.linkEvents() && status.state() != LinkStatus.State.CONNECTING) {
            buffer.add(List.of(
                    down
                            ? LinkEvent.down(String.valueOf(status.lastError()), reader.name(), status.since())
                            : LinkEvent.up(reader.name(), status.since())));
        }
    }

    /** A suspended route does not hold back a link that another route reads. */
    @Override
    public boolean isFull() {
        return !isSuspended() && buffer.isFull();
    }

    @Override
    public boolean isSuspended() {
        return setting.suspended().getAsBoolean();
    }

    /** Its consumer was suspended, so the time from now on shows no tag to be absent. */
    public void onSuspended() {
        emitter.onReadingInterrupted();
    }

    /** Puts what it still holds into the outbox. */
    public void close() {
        reader.pushedReads().remove(this);
        reader.session().unsubscribe(this);
        if (drainer != null) {
            drainer.close();
        }
        emitter.close(buffer::addPolled);
    }

    /** To the millisecond, as events keep it. */
    static Instant now() {
        return Instant.ofEpochMilli(System.currentTimeMillis());
    }
}
