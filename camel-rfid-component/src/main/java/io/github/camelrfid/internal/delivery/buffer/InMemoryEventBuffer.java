package io.github.camelrfid.internal.delivery.buffer;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.concurrent.Deadline;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.delivery.journal.ChangeJournal;
import io.github.camelrfid.internal.delivery.journal.DuplicateStoredReadDetector;
import io.github.camelrfid.internal.delivery.journal.FetchedDatabaseReadTracker;
import io.github.camelrfid.internal.delivery.journal.ReaderDatabaseEvent;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Future;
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
    private final @Nullable BatchSpec batch;
    private final SharedThreads threads;
    private final EventDispatcher dispatcher;
    private final DroppedEventReporter drops;
    private final InFlightLimiter limiter;
    private final Deque<RfidEvent> queue = new ArrayDeque<>();
    private final EventDispatcher.CompletionCallback completion = succeeded -> onExchangeCompleted();
    private final DuplicateStoredReadDetector lateRecords = new DuplicateStoredReadDetector();

    /**
     * For each queued event from {@code source=database}, the tag writes and other changes that the route has already
     * sent while processing that event. This map is usually empty.
     */
    private final IdentityHashMap<RfidEvent, ChangeJournal> journals = new IdentityHashMap<>();

    /** The callbacks that were passed to {@link #addConfirmed}, for each event that is still queued or in the route. */
    private final IdentityHashMap<RfidEvent, Confirmation> confirmations = new IdentityHashMap<>();

    /**
     * With {@code batchInterval}, the time at which a batch is sent even if it is not full. The interval starts when an
     * event is added to the empty queue.
     */
    private @Nullable Deadline batchDue;

    private @Nullable Future<?> batchTimer;
    private long queuedReads;
    /**
     * How many more events the buffer may deliver while it is paused, or {@code NOT_PAUSED}. It starts as the number of
     * queued events, because a paused buffer still delivers those.
     */
    private int deliverableCount = NOT_PAUSED;

    private int waiters;
    private boolean draining;
    private boolean closing;
    private boolean closed;
    private volatile boolean full;

    public InMemoryEventBuffer(
            QueueLimits limits, SharedThreads threads, EventDispatcher dispatcher, DroppedEventReporter drops) {
        this.limits = limits;
        this.batch = limits.batch();
        this.threads = threads;
        this.dispatcher = dispatcher;
        this.drops = drops;
        this.limiter = new InFlightLimiter(limits.maxExchanges(), this);
    }

    @Override
    public void add(List<? extends RfidEvent> events) {
        synchronized (this) {
            if (lateRecords.hasDatabases()) {
                events.stream().map(lateRecords::match).filter(Objects::nonNull).forEach(this::keepJournal);
            }
            enqueue(events, limits.dropThreshold());
            if (!tryMarkDraining()) {
                return;
            }
        }
        // Start the worker outside the synchronized block. The worker often runs at once, and would otherwise have to
        // wait for this thread to release the monitor.
        threads.workers().execute(this::drain);
    }

    @Override
    public synchronized void addPolled(List<? extends RfidEvent> events) {
        enqueue(events, Long.MAX_VALUE);
        releaseQueued();
    }

    @Override
    public synchronized void addConfirmed(List<? extends RfidEvent> events, Confirmation confirmation) {
        events.forEach(event -> confirmations.put(event, confirmation));
        addPolled(events);
    }

    @Override
    public synchronized void releaseQueued() {
        if (deliverableCount != NOT_PAUSED) {
            deliverableCount = queue.size();
        }
        startDraining();
    }

    private void keepJournal(ReaderDatabaseEvent event) {
        journals.put(event.event(), event.journal());
    }

    private @Nullable ChangeJournal takeJournal(RfidEvent event) {
        return journals.isEmpty() ? null : journals.remove(event);
    }

    private void drop(RfidEvent event, String reason) {
        takeJournal(event);
        if (!confirm(event, false)) {
            drops.add(event, reason);
        }
    }

    private void enqueue(List<? extends RfidEvent> events, long limit) {
        if (batch != null && queue.isEmpty() && !batch.interval().isZero()) {
            batchDue = threads.clock().deadlineAfter(batch.interval());
        }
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
        return !queue.isEmpty() && deliverableCount > 0 && limiter.hasPermit() && !awaitsMoreEvents();
    }

    /**
     * Returns true if the next batch should wait for more events because {@code batchInterval} has not passed. In that
     * case, this method starts a timer for the rest of the interval.
     */
    private boolean awaitsMoreEvents() {
        if (batch == null
                || batchDue == null
                || queue.size() >= batch.size()
                || full
                || deliverableCount != NOT_PAUSED) {
            return false;
        }
        long remainingNanos = batchDue.remainingNanos();
        if (remainingNanos <= 0 || closing) {
            return false;
        }
        if (batchTimer == null) {
            batchTimer = threads.schedule(remainingNanos, this::onBatchTimer);
        }
        return true;
    }

    private synchronized void onBatchTimer() {
        batchTimer = null;
        startDraining();
    }

    private void startDraining() {
        if (tryMarkDraining()) {
            threads.workers().execute(this::drain);
        }
    }

    /**
     * Sets the flag {@code draining} if an exchange can start and no worker is running. Returns true if it has set the
     * flag, in which case the caller must start a worker.
     */
    private boolean tryMarkDraining() {
        if (draining || !canStart()) {
            return false;
        }
        draining = true;
        return true;
    }

    private void drain() {
        while (true) {
            Runnable exchange;
            boolean backPressureEnded;
            synchronized (this) {
                limiter.awaitPermits();
                if (!canStart()) {
                    draining = false;
                    return;
                }
                exchange = batch == null ? takeEvent() : takeBatch(batch.size());
                limiter.acquire();
                backPressureEnded = full && queuedReads <= limits.queueSize() / 2;
                if (backPressureEnded) {
                    full = false;
                    LOG.debug("Back pressure ends: {} events are queued for the route", queuedReads);
                }
            }
            if (backPressureEnded) {
                dispatcher.onCapacityAvailable();
            }
            exchange.run();
        }
    }

    private RfidEvent removeFirst() {
        RfidEvent event = queue.remove();
        queuedReads -= DroppedEventReporter.readCount(event);
        deliverableCount -= deliverableCount == NOT_PAUSED ? 0 : 1;
        return event;
    }

    /** Removes the first event from the queue, and returns the action that starts its exchange. */
    private Runnable takeEvent() {
        RfidEvent event = removeFirst();
        ChangeJournal journal = takeJournal(event);
        EventDispatcher.CompletionCallback callback = confirmations.isEmpty() ? completion : confirming(List.of(event));
        return () -> {
            if (journal == null) {
                dispatcher.deliver(event, callback);
            } else {
                dispatcher.deliver(event, journal, callback);
            }
        };
    }

    /** Removes up to {@code size} events from the queue, and returns the action that starts their exchange. */
    private Runnable takeBatch(int size) {
        int count = Math.min(size, Math.min(queue.size(), deliverableCount));
        List<RfidEvent> events = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            events.add(removeFirst());
        }
        List<@Nullable ChangeJournal> batchJournals = new ArrayList<>();
        if (!journals.isEmpty()) {
            events.forEach(event -> batchJournals.add(takeJournal(event)));
        }
        EventDispatcher.CompletionCallback callback = confirmations.isEmpty() ? completion : confirming(events);
        return () -> dispatcher.deliverBatch(events, batchJournals, callback);
    }

    private EventDispatcher.CompletionCallback confirming(List<RfidEvent> events) {
        return succeeded -> {
            synchronized (this) {
                events.forEach(event -> confirm(event, succeeded));
                onExchangeCompleted();
            }
        };
    }

    /**
     * Reports the outcome of an event that was added with {@link #addConfirmed}. For any other event, this method does
     * nothing and returns false.
     */
    private boolean confirm(RfidEvent event, boolean succeeded) {
        Confirmation confirmation = confirmations.remove(event);
        if (confirmation != null) {
            confirmation.done(event, succeeded);
        }
        return confirmation != null;
    }

    synchronized void onExchangeCompleted() {
        limiter.release();
        startDraining();
        if (waiters > 0) {
            notifyAll();
        }
    }

    @Override
    public DatabaseEventSink databaseSink(String reader, String link) {
        FetchedDatabaseReadTracker unremoved = dispatcher.unremovedRecords(reader, link);
        lateRecords.register(unremoved);
        return new InMemoryDatabaseEventSink(this, dispatcher, unremoved, batch, threads.clock());
    }

    synchronized void addFromDatabase(List<ReaderDatabaseEvent> events) {
        events.forEach(this::keepJournal);
        addPolled(events.stream().map(ReaderDatabaseEvent::event).toList());
    }

    /**
     * Waits until the limit on concurrent exchanges allows one more, for a caller that delivers an event without
     * queuing it. Returns false if the buffer closes or the caller cancels first. After a result of true, the caller
     * must call {@link #onExchangeCompleted} when its exchange ends.
     */
    synchronized boolean acquirePermit(BooleanSupplier cancelled) throws InterruptedException {
        await(() -> limiter.hasPermit() || cancelled.getAsBoolean());
        if (closed || cancelled.getAsBoolean() || !limiter.hasPermit()) {
            return false;
        }
        limiter.acquire();
        return true;
    }

    /** Waits until the condition is true or the buffer is closed. The condition is checked whenever an exchange ends. */
    synchronized void await(BooleanSupplier condition) throws InterruptedException {
        waiters++;
        try {
            while (!closed && !condition.getAsBoolean()) {
                wait(CANCEL_CHECK_MILLIS);
            }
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
        startDraining();
    }

    @Override
    public synchronized void resume() {
        deliverableCount = NOT_PAUSED;
        startDraining();
    }

    @Override
    public void close(Duration grace) {
        synchronized (this) {
            closing = true;
            if (batchTimer != null) {
                batchTimer.cancel(false);
            }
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
}
