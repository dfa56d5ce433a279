package io.github.camelrfid.internal.delivery;

import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.TagRead;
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
public final class Feed implements ReaderSession.Subscriber, ReadDispatcher.Listener, PushModeListener {
    /**
     * What the feeds of a consumer have in common.
     *
     * @param linkEvents whether the route also hears of the link's ups and downs
     */
    public record Setting(
            ReadSource source,
            FilterSpec filter,
            boolean linkEvents,
            Outbox outbox,
            Drops drops,
            FailureReporter failures,
            BooleanSupplier suspended) {}

    private final ReaderHandle<?> reader;
    private final Setting setting;
    private final Emitter emitter;
    private final ReadFilter filter;
    private final Faults faults;
    private final Outbox outbox;
    private final Emitter.Output pushes;
    private final @Nullable DatabaseDrain drain;

    public Feed(ReaderHandle<?> reader, Setting setting, Emitter emitter) {
        this.reader = reader;
        this.setting = setting;
        this.emitter = emitter;
        this.filter = new ReadFilter(setting.filter(), reader);
        this.faults = new Faults(reader.session());
        this.outbox = setting.outbox();
        this.pushes = outbox::add;
        this.drain = setting.source() == ReadSource.DATABASE
                ? new DatabaseDrain(reader, filter, emitter, outbox, faults)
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
        return faults.standing();
    }

    /** The records that wait in the reader's database, as last seen. */
    public OptionalLong backlog() {
        return drain == null ? OptionalLong.empty() : OptionalLong.of(drain.backlog());
    }

    /**
     * Takes one inventory, or drains the database. One call at a time.
     *
     * @return how many events that made, or empty if the poll was left out
     */
    public OptionalInt poll(BooleanSupplier cancelled) throws InterruptedException {
        if (drain == null && outbox.full()) {
            emitter.interrupted();
            return OptionalInt.empty();
        }
        try {
            if (drain != null) {
                return drain.isDue() ? OptionalInt.of(drain.run(cancelled)) : OptionalInt.empty();
            }
            int events = takeInventory(cancelled);
            faults.clear();
            return OptionalInt.of(events);
        } catch (RfidException e) {
            emitter.interrupted();
            if (cancelled.getAsBoolean()) {
                return OptionalInt.empty();
            }
            faults.pollFailed(e);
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
            Poll poll = new Poll(
                    filter.events(inventory.tags(), end), end, startNanos, endNanos, inventory.complete(), false);
            emitter.polled(poll, made -> {
                events[0] += made.size();
                outbox.addPolled(made);
            });
            return events[0];
        });
    }

    @Override
    public void onReads(List<TagRead> reads, Instant time) {
        if (setting.source() == ReadSource.PUSH && faults.standing() != null) {
            faults.clear();
        }
        emitter.pushed(filter.events(reads, time), pushes);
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
            emitter.interrupted();
        }
        if (setting.linkEvents() && status.state() != LinkStatus.State.CONNECTING) {
            outbox.add(List.of(
                    down
                            ? LinkEvent.down(String.valueOf(status.lastError()), reader.name(), status.since())
                            : LinkEvent.up(reader.name(), status.since())));
        }
    }

    /** A suspended route does not hold back a link that another route reads. */
    @Override
    public boolean isFull() {
        return !isSuspended() && outbox.full();
    }

    @Override
    public boolean isSuspended() {
        return setting.suspended().getAsBoolean();
    }

    /** Its consumer was suspended, so the time from now on shows no tag to be absent. */
    public void interrupt() {
        emitter.interrupted();
    }

    /** Puts what it still holds into the outbox. */
    public void close() {
        reader.pushedReads().remove(this);
        reader.session().unsubscribe(this);
        if (drain != null) {
            drain.close();
        }
        emitter.close(outbox::addPolled);
    }

    /** To the millisecond, as events keep it. */
    static Instant now() {
        return Instant.ofEpochMilli(System.currentTimeMillis());
    }
}
