package io.github.camelrfid.internal.delivery.buffer;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import io.github.camelrfid.internal.delivery.journal.ChangeJournal;
import io.github.camelrfid.internal.delivery.journal.FetchedDatabaseReadTracker;
import io.github.camelrfid.internal.delivery.journal.ReaderDatabaseEvent;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Delivers the reads of a consumer that has {@code source=database} and no spool. Each instance serves one reader.
 *
 * <p>A poll may remove reads from the reader only after their exchanges have succeeded. These exchanges therefore
 * bypass the consumer's queue, and start directly on the polling thread.
 */
final class InMemoryDatabaseEventSink implements DatabaseEventSink {
    private final InMemoryEventBuffer buffer;
    private final EventDispatcher dispatcher;
    private final FetchedDatabaseReadTracker unremoved;
    private final @Nullable BatchSizeLimit batchLimit;
    private final MonotonicClock clock;

    InMemoryDatabaseEventSink(
            InMemoryEventBuffer buffer,
            EventDispatcher dispatcher,
            FetchedDatabaseReadTracker unremoved,
            @Nullable BatchSpec batch,
            MonotonicClock clock) {
        this.buffer = buffer;
        this.dispatcher = dispatcher;
        this.unremoved = unremoved;
        this.batchLimit = batch == null ? null : new BatchSizeLimit(batch.size());
        this.clock = clock;
    }

    @Override
    public FetchedDatabaseReadTracker unremoved() {
        return unremoved;
    }

    @Override
    public void add(List<ReaderDatabaseEvent> events) {
        buffer.addFromDatabase(events);
    }

    @Override
    public int deliverOrPersist(List<ReaderDatabaseEvent> events, BooleanSupplier cancelled)
            throws InterruptedException {
        return batchLimit == null ? deliverSingly(events, cancelled) : deliverInBatches(events, batchLimit, cancelled);
    }

    /** Delivers each event in its own exchange, and starts no further exchange once an exchange has failed. */
    private int deliverSingly(List<ReaderDatabaseEvent> events, BooleanSupplier cancelled) throws InterruptedException {
        Outcomes outcomes = new Outcomes();
        for (ReaderDatabaseEvent event : events) {
            if (!buffer.acquirePermit(() -> outcomes.failed || cancelled.getAsBoolean())) {
                break;
            }
            dispatcher.deliver(event.event(), event.journal(), outcomes.start());
        }
        return outcomes.awaitLeadingSuccesses();
    }

    /**
     * Delivers the events in batches. Each batch waits until the previous batch has succeeded, so that the events stay
     * in order if a batch fails.
     */
    private int deliverInBatches(List<ReaderDatabaseEvent> events, BatchSizeLimit limit, BooleanSupplier cancelled)
            throws InterruptedException {
        int delivered = 0;
        while (delivered < events.size() && buffer.acquirePermit(cancelled)) {
            int size = Math.min(limit.current(), events.size() - delivered);
            List<RfidEvent> batch = new ArrayList<>(size);
            List<@Nullable ChangeJournal> journals = new ArrayList<>(size);
            for (ReaderDatabaseEvent event : events.subList(delivered, delivered + size)) {
                batch.add(event.event());
                journals.add(event.journal());
            }
            Outcomes outcomes = new Outcomes();
            dispatcher.deliverBatch(batch, journals, outcomes.start());
            if (outcomes.awaitLeadingSuccesses() == 1) {
                delivered += size;
                limit.onSuccess();
            } else if (size == 1 || !limit.onFailure(size, clock.nanoTime())) {
                break;
            }
        }
        return delivered;
    }

    /** The outcomes of a series of exchanges. The buffer's monitor guards all fields except {@code started}. */
    private final class Outcomes {
        private final BitSet succeeded = new BitSet();
        private int started;
        private int ended;
        private boolean failed;

        EventDispatcher.CompletionCallback start() {
            int index = started++;
            return success -> {
                synchronized (buffer) {
                    succeeded.set(index, success);
                    failed |= !success;
                    ended++;
                    buffer.onExchangeCompleted();
                }
            };
        }

        int awaitLeadingSuccesses() throws InterruptedException {
            synchronized (buffer) {
                buffer.await(() -> ended == started);
                return succeeded.nextClearBit(0);
            }
        }
    }
}
