package io.github.camelrfid.internal.delivery;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.link.Threads;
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

/** A bounded queue in memory. One worker at a time starts its exchanges, in order; it has no thread of its own. */
public final class QueueOutbox implements Outbox {

    private static final int NO_BARRIER = Integer.MAX_VALUE;
    private static final long CANCEL_CHECK_MILLIS = 50;

    private final QueueLimits limits;
    private final Executor workers;
    private final Outlet outlet;
    private final Drops drops;
    private final Slots slots;
    private final Deque<RfidEvent> queue = new ArrayDeque<>();
    private final Outlet.Completion completion = succeeded -> completed();
    private final LateRecords lateRecords = new LateRecords();

    /** The journals of the few queued events that come from a database. */
    private final IdentityHashMap<RfidEvent, ChangeJournal> journals = new IdentityHashMap<>();

    private long weight;
    private int barrier = NO_BARRIER;
    private int waiters;
    private boolean draining;
    private boolean closed;
    private volatile boolean full;

    public QueueOutbox(QueueLimits limits, Executor workers, Outlet outlet, Drops drops) {
        this.limits = limits;
        this.workers = workers;
        this.outlet = outlet;
        this.drops = drops;
        this.slots = new Slots(limits.maxInFlight(), this);
    }

    @Override
    public synchronized void add(List<? extends RfidEvent> events) {
        if (lateRecords.isWatching()) {
            events.stream().map(lateRecords::identify).filter(Objects::nonNull).forEach(this::keepJournal);
        }
        enqueue(events, limits.droppingFrom());
        startDraining();
    }

    @Override
    public synchronized void addPolled(List<? extends RfidEvent> events) {
        enqueue(events, Long.MAX_VALUE);
        if (barrier != NO_BARRIER) {
            barrier = queue.size();
        }
        startDraining();
    }

    private void keepJournal(DatabaseEvent event) {
        journals.put(event.event(), event.journal());
    }

    private @Nullable ChangeJournal takeJournal(RfidEvent event) {
        return journals.isEmpty() ? null : journals.remove(event);
    }

    private void drop(RfidEvent event, String why) {
        takeJournal(event);
        drops.add(event, why);
    }

    private void enqueue(List<? extends RfidEvent> events, long limit) {
        for (RfidEvent event : events) {
            if (closed) {
                drop(event, "the consumer has stopped");
            } else if (weight >= limit) {
                drop(
                        event,
                        "the route does not keep up, and the reader cannot be held back. Speed the route up,"
                                + " raise queueSize, or set spoolDirectory");
            } else {
                queue.add(event);
                weight += Drops.weight(event);
            }
        }
        if (weight >= limits.queueSize()) {
            full = true;
        }
    }

    private boolean canStart() {
        return !queue.isEmpty() && barrier > 0 && slots.hasFree();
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
            boolean room;
            synchronized (this) {
                slots.gather();
                if (!canStart()) {
                    draining = false;
                    return;
                }
                next = queue.remove();
                journal = takeJournal(next);
                weight -= Drops.weight(next);
                slots.take();
                barrier -= barrier == NO_BARRIER ? 0 : 1;
                room = full && weight <= limits.queueSize() / 2;
                if (room) {
                    full = false;
                }
            }
            if (room) {
                outlet.room();
            }
            if (journal == null) {
                outlet.deliver(next, completion);
            } else {
                outlet.deliver(next, journal, completion);
            }
        }
    }

    private synchronized void completed() {
        slots.free();
        startDraining();
        if (waiters > 0) {
            notifyAll();
        }
    }

    @Override
    public DatabaseOutbox database(String reader, String link) {
        UnremovedRecords unremoved = outlet.unremovedRecords(reader, link);
        lateRecords.watch(unremoved);
        return new DatabaseOutbox() {
            @Override
            public UnremovedRecords unremoved() {
                return unremoved;
            }

            @Override
            public int secure(List<DatabaseEvent> events, BooleanSupplier cancelled) throws InterruptedException {
                return deliverNow(events, cancelled);
            }

            @Override
            public void add(List<DatabaseEvent> events) {
                synchronized (QueueOutbox.this) {
                    events.forEach(QueueOutbox.this::keepJournal);
                    addPolled(events.stream().map(DatabaseEvent::event).toList());
                }
            }
        };
    }

    /** The exchanges run on the caller's thread, past the queue, and none starts once one has failed. */
    private int deliverNow(List<DatabaseEvent> events, BooleanSupplier cancelled) throws InterruptedException {
        Outcomes outcomes = new Outcomes();
        for (int i = 0; i < events.size() && admit(outcomes, cancelled); i++) {
            int index = i;
            outlet.deliver(
                    events.get(i).event(), events.get(i).journal(), succeeded -> outcomes.record(index, succeeded));
        }
        synchronized (this) {
            while (outcomes.ended < outcomes.started && !closed) {
                awaitCompletion();
            }
            return outcomes.succeeded.nextClearBit(0);
        }
    }

    private synchronized boolean admit(Outcomes outcomes, BooleanSupplier cancelled) throws InterruptedException {
        while (!outcomes.failed && !closed && !cancelled.getAsBoolean()) {
            if (slots.hasFree()) {
                slots.take();
                outcomes.started++;
                return true;
            }
            awaitCompletion();
        }
        return false;
    }

    @SuppressWarnings("WaitNotInLoop") // Each caller loops.
    private void awaitCompletion() throws InterruptedException {
        waiters++;
        try {
            wait(CANCEL_CHECK_MILLIS);
        } finally {
            waiters--;
        }
    }

    @Override
    public boolean full() {
        return full;
    }

    @Override
    public synchronized long depth() {
        return weight;
    }

    @Override
    public synchronized int pending() {
        return Math.min(barrier, queue.size()) + slots.taken();
    }

    @Override
    public synchronized void pause() {
        barrier = queue.size();
    }

    @Override
    public synchronized void resume() {
        barrier = NO_BARRIER;
        startDraining();
    }

    @Override
    public void close(Duration grace) {
        synchronized (this) {
            if (!grace.isZero()) {
                resume();
            }
            waiters++;
            Threads.await(this, grace, () -> pending() == 0);
            waiters--;
            closed = true;
            queue.forEach(event -> drop(event, "the consumer was stopped before its route had taken them"));
            queue.clear();
            weight = 0;
        }
        drops.report();
    }

    /** How the exchanges of one {@link #deliverNow} ended. The outbox's lock guards it. */
    private final class Outcomes {
        final BitSet succeeded = new BitSet();
        int started;
        int ended;
        boolean failed;

        void record(int index, boolean success) {
            synchronized (QueueOutbox.this) {
                succeeded.set(index, success);
                failed |= !success;
                ended++;
                completed();
            }
        }
    }
}
