package io.github.camelrfid.internal.delivery.buffer;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import io.github.camelrfid.internal.delivery.journal.ChangeJournal;
import io.github.camelrfid.internal.delivery.journal.DatabaseEvent;
import io.github.camelrfid.internal.delivery.journal.PushedDatabaseRecordMatcher;
import io.github.camelrfid.internal.delivery.journal.UnremovedRecords;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A bounded in-memory queue of events. It has no thread of its own: one worker thread at a time starts the exchanges,
 * in order.
 */
public final class InMemoryEventBuffer implements EventBuffer {

    private static final Logger LOG = LoggerFactory.getLogger(InMemoryEventBuffer.class);
    private static final int NOT_PAUSED = Integer.MAX_VALUE;
    private static final long CANCEL_CHECK_MILLIS = 50;

    private final QueueLimits limits;
    private final Executor workers;
    private final EventDispatcher dispatcher;
    private final DroppedEventReporter drops;
    private final InFlightLimiter limiter;
    private final Deque<RfidEvent> queue = new ArrayDeque<>();
    private final EventDispatcher.CompletionCallback completion = succeeded -> onExchangeCompleted();
    private final PushedDatabaseRecordMatcher lateRecords = new PushedDatabaseRecordMatcher();

    /**
     * For each queued event that comes from a reader's database, the journal of the tag and reader writes that the
     * route has sent for that event. This map is usually empty.
     */
    private final IdentityHashMap<RfidEvent, ChangeJournal> journals = new IdentityHashMap<>();

    private long queuedReads;
    /** While paused, the number of events at the head of the queue that may still be delivered. */
    private int deliverableCount = NOT_PAUSED;

    private int waiters;
    private boolean draining;
    private boolean closed;
    private volatile boolean full;

    public InMemoryEventBuffer(
            QueueLimits limits, Executor workers, EventDispatcher dispatcher, DroppedEventReporter drops) {
        this.limits = limits;
        this.workers = workers;
        this.dispatcher = dispatcher;
        this.drops = drops;
        this.limiter = new InFlightLimiter(limits.maxInFlight(), this);
    }

    @Override
    public synchronized void add(List<? extends RfidEvent> events) {
        if (lateRecords.hasDatabases()) {
            events.stream().map(lateRecords::match).filter(Objects::nonNull).forEach(this::keepJournal);
        }
        enqueue(events, limits.dropThreshold());
        startDraining();
    }

    @Override
    public synchronized void addPolled(List<? extends RfidEvent> events) {
        enqueue(events, Long.MAX_VALUE);
        releaseQueued();
    }

    @Override
    public synchronized void releaseQueued() {
        if (deliverableCount != NOT_PAUSED) {
            deliverableCount = queue.size();
        }
        startDraining();
    }

    private void keepJournal(DatabaseEvent event) {
        journals.put(event.event(), event.journal());
    }

    private @Nullable ChangeJournal takeJournal(RfidEvent event) {
        return journals.isEmpty() ? null : journals.remove(event);
    }

    private void drop(RfidEvent event, String reason) {
        takeJournal(event);
        drops.add(event, reason);
    }

    private void enqueue(List<? extends RfidEvent> events, long limit) {
        for (RfidEvent event : events) {
            if (closed) {
                drop(event, "the consumer has stopped");
            } else if (queuedReads >= limit) {
                drop(
                        event,
                        "the route is too slow and the reader cannot be paused. Speed up the route,"
                                + " raise queueSize, or set spoolDirectory");
            } else {
                queue.add(event);
                queuedReads += DroppedEventReporter.readCount(event);
            }
        }
        if (!full && queuedReads >= limits.queueSize()) {
            full = true;
            LOG.debug("Back pressure starts: {} events are queued for the route", queuedReads);
        }
    }

    private boolean canStart() {
        return !queue.isEmpty() && deliverableCount > 0 && limiter.hasPermit();
    }

    private void startDraining() {
        if (!draining && canStart()) {
            draining = true;
            workers.execute(this::drain);
        }
    }

    private void drain() {
        while (true) {
            RfidEvent next;
            ChangeJournal journal;
            boolean backPressureEnded;
            synchronized (this) {
                limiter.awaitPermits();
                if (!canStart()) {
                    draining = false;
                    return;
                }
                next = queue.remove();
                journal = takeJournal(next);
                queuedReads -= DroppedEventReporter.readCount(next);
                limiter.acquire();
                deliverableCount -= deliverableCount == NOT_PAUSED ? 0 : 1;
                backPressureEnded = full && queuedReads <= limits.queueSize() / 2;
                if (backPressureEnded) {
                    full = false;
                    LOG.debug("Back pressure ends: {} events are queued for the route", queuedReads);
                }
            }
            if (backPressureEnded) {
                dispatcher.onCapacityAvailable();
            }
            if (journal == null) {
                dispatcher.deliver(next, completion);
            } else {
                dispatcher.deliver(next, journal, completion);
            }
        }
    }

    private synchronized void onExchangeCompleted() {
        limiter.release();
        startDraining();
        if (waiters > 0) {
            notifyAll();
        }
    }

    @Override
    public DatabaseEventSink databaseSink(String reader, String link) {
        UnremovedRecords unremoved = dispatcher.unremovedRecords(reader, link);
        lateRecords.register(unremoved);
        return new DatabaseEventSink() {
            @Override
            public UnremovedRecords unremoved() {
                return unremoved;
            }

            @Override
            public int deliverOrPersist(List<DatabaseEvent> events, BooleanSupplier cancelled)
                    throws InterruptedException {
                return deliverNow(events, cancelled);
            }

            @Override
            public void add(List<DatabaseEvent> events) {
                synchronized (InMemoryEventBuffer.this) {
                    events.forEach(InMemoryEventBuffer.this::keepJournal);
                    addPolled(events.stream().map(DatabaseEvent::event).toList());
                }
            }
        };
    }

    /**
     * Delivers the events on the caller's thread, bypassing the queue, and waits for their exchanges. No exchange
     * starts after one has failed. Returns the number of leading events that succeeded.
     */
    private int deliverNow(List<DatabaseEvent> events, BooleanSupplier cancelled) throws InterruptedException {
        BatchOutcome outcomes = new BatchOutcome();
        for (int i = 0; i < events.size() && acquirePermit(outcomes, cancelled); i++) {
            int index = i;
            dispatcher.deliver(
                    events.get(i).event(), events.get(i).journal(), succeeded -> outcomes.record(index, succeeded));
        }
        synchronized (this) {
            while (outcomes.ended < outcomes.started && !closed) {
                awaitCompletion();
            }
            return outcomes.succeeded.nextClearBit(0);
        }
    }

    private synchronized boolean acquirePermit(BatchOutcome outcomes, BooleanSupplier cancelled)
            throws InterruptedException {
        while (!outcomes.failed && !closed && !cancelled.getAsBoolean()) {
            if (limiter.hasPermit()) {
                limiter.acquire();
                outcomes.started++;
                return true;
            }
            awaitCompletion();
        }
        return false;
    }

    @SuppressWarnings("WaitNotInLoop") // Each caller calls this method in a loop.
    private void awaitCompletion() throws InterruptedException {
        waiters++;
        try {
            wait(CANCEL_CHECK_MILLIS);
        } finally {
            waiters--;
        }
    }

    @Override
    public boolean isFull() {
        return full;
    }

    @Override
    public synchronized long depth() {
        return queuedReads;
    }

    @Override
    public synchronized int pendingExchanges() {
        return Math.min(deliverableCount, queue.size()) + limiter.inFlight();
    }

    @Override
    public synchronized void pause() {
        deliverableCount = queue.size();
    }

    @Override
    public synchronized void resume() {
        deliverableCount = NOT_PAUSED;
        startDraining();
    }

    @Override
    public void close(Duration grace) {
        synchronized (this) {
            if (!grace.isZero()) {
                resume();
            }
            waiters++;
            MonotonicClock.SYSTEM.deadlineAfter(grace).await(this, () -> pendingExchanges() == 0);
            waiters--;
            closed = true;
            queue.forEach(event -> drop(event, "the consumer was stopped before they could be delivered to the route"));
            queue.clear();
            queuedReads = 0;
        }
        drops.close();
    }

    /** The outcomes of the exchanges that one {@link #deliverNow} call started. Guarded by the buffer's monitor. */
    private final class BatchOutcome {
        final BitSet succeeded = new BitSet();
        int started;
        int ended;
        boolean failed;

        void record(int index, boolean success) {
            synchronized (InMemoryEventBuffer.this) {
                succeeded.set(index, success);
                failed |= !success;
                ended++;
                onExchangeCompleted();
            }
        }
    }
}
