package io.github.camelrfid.internal.spool;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.delivery.Drops;
import io.github.camelrfid.internal.delivery.QueueLimits;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** What waits in memory for the next commit: new events, and those that are done. Nothing blocks under its lock. */
final class Inlet {
    /** Under load, commits are at least so far apart, so that they are few and large. */
    private static final long GROUPING_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

    /** Removals wait so long for new events to share their sync. A crash meanwhile only repeats them. */
    private static final long REMOVAL_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    /** A link is let go while a reply is due, and all that the socket holds comes at once. A working spool soon has it. */
    private static final int BURST = 100_000;

    private static final int REMOVALS_AT_ONCE = 4096;
    private static final int MOST_REMOVALS = 32 * REMOVALS_AT_ONCE;
    private static final long CANCEL_CHECK_MILLIS = 50;

    /** What one commit takes. It stays in the inlet until that has succeeded. */
    record Batch(List<RfidEvent> events, RecordNotes notes, List<EventTable.Done> done) {
        boolean isEmpty() {
            return events.isEmpty() && done.isEmpty();
        }
    }

    /** Events that came together. */
    private static final class Parcel {
        final List<RfidEvent> events = new ArrayList<>();
        final RecordNotes notes;
        long weight;
        boolean taken;
        boolean committed;

        Parcel(RecordNotes notes) {
            this.notes = notes;
        }
    }

    private final QueueLimits limits;
    private final Drops drops;
    private final Deque<Parcel> parcels = new ArrayDeque<>();
    private final Deque<EventTable.Done> done = new ArrayDeque<>();
    private long weight;
    private long lastTaken = System.nanoTime();
    private long doneSince;
    private int awaited;
    private boolean closed;
    private volatile @Nullable String obstacle;
    private volatile boolean crowded;
    private volatile int unremoved;

    Inlet(QueueLimits limits, Drops drops) {
        this.limits = limits;
        this.drops = drops;
    }

    void add(List<? extends RfidEvent> events, RecordNotes notes, boolean droppable) {
        enqueue(events, notes, droppable ? limits.droppingFrom() + (obstacle == null ? BURST : 0) : Long.MAX_VALUE);
    }

    private synchronized Parcel enqueue(List<? extends RfidEvent> events, RecordNotes notes, long limit) {
        Parcel parcel = new Parcel(notes);
        for (RfidEvent event : events) {
            if (closed) {
                drops.add(event, "the consumer has stopped");
            } else if (weight + parcel.weight >= limit) {
                drops.add(
                        event,
                        "the reader cannot be held back. "
                                + requireNonNullElse(obstacle, "The spool's disk does not keep up. Raise queueSize"));
            } else {
                parcel.events.add(event);
                parcel.weight += Drops.weight(event);
            }
        }
        if (!parcel.events.isEmpty()) {
            if (parcels.isEmpty() || awaited > 0) {
                notifyAll();
            }
            parcels.add(parcel);
            weigh(parcel.weight);
        }
        return parcel;
    }

    private void weigh(long change) {
        weight += change;
        crowded = weight >= limits.queueSize() || (crowded && weight > limits.queueSize() / 2);
    }

    /** Tells whether they are committed. If not, they are withdrawn, unless the wait was interrupted during their commit. */
    synchronized boolean secure(List<? extends RfidEvent> events, RecordNotes notes, BooleanSupplier cancelled)
            throws InterruptedException {
        if (closed || events.isEmpty()) {
            return events.isEmpty();
        }
        awaited++;
        Parcel parcel = enqueue(events, notes, Long.MAX_VALUE);
        try {
            while (!parcel.committed && (parcel.taken || !(closed || obstacle != null || cancelled.getAsBoolean()))) {
                wait(CANCEL_CHECK_MILLIS);
            }
            return parcel.committed;
        } finally {
            awaited--;
            if (!parcel.taken && parcels.removeLastOccurrence(parcel)) {
                weigh(-parcel.weight);
            }
        }
    }

    synchronized void remove(EventTable.Done event) {
        if (closed) {
            return;
        }
        done.add(event);
        unremoved = done.size();
        if (done.size() == 1) {
            doneSince = System.nanoTime();
        }
        if (done.size() == 1 || done.size() == REMOVALS_AT_ONCE) {
            notifyAll();
        }
    }

    /** Says why no new event can be written, if so. */
    void obstruct(@Nullable String why) {
        obstacle = why;
    }

    /** Waits until a commit is due, but at most so long. It tells whether the inlet is still open. */
    synchronized boolean awaitWork(long nanos) throws InterruptedException {
        long deadline = System.nanoTime() + nanos;
        for (long left = untilDue(deadline); left > 0 && !closed; left = untilDue(deadline)) {
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
        return !closed;
    }

    private long untilDue(long deadline) {
        long now = System.nanoTime();
        long left = deadline - now;
        if (!parcels.isEmpty() && obstacle == null) {
            left = Math.min(left, awaited > 0 || crowded ? 0 : lastTaken + GROUPING_NANOS - now);
        }
        if (!done.isEmpty()) {
            left = Math.min(left, done.size() >= REMOVALS_AT_ONCE ? 0 : doneSince + REMOVAL_NANOS - now);
        }
        return left;
    }

    /** Removals go in the order of their completion, so a crash never repeats an event without its tag's later ones. */
    synchronized Batch take(long mostWeight) {
        lastTaken = System.nanoTime();
        List<RfidEvent> events = new ArrayList<>();
        RecordNotes notes = new RecordNotes(new HashSet<>(), new HashMap<>());
        long left = mostWeight;
        for (Parcel parcel : parcels) {
            if (left <= 0) {
                break;
            }
            parcel.taken = true;
            events.addAll(parcel.events);
            if (!parcel.notes.isEmpty()) {
                notes.readAgain().addAll(parcel.notes.readAgain());
                notes.unremoved().putAll(parcel.notes.unremoved());
            }
            left -= parcel.weight;
        }
        return new Batch(events, notes, done.stream().limit(REMOVALS_AT_ONCE).toList());
    }

    /** Events that went into deleted files are still delivered, but {@link #secure} does not report them as safe. */
    synchronized void committed(Batch batch, boolean durable) {
        while (!parcels.isEmpty() && parcels.getFirst().taken) {
            Parcel parcel = parcels.removeFirst();
            parcel.committed = durable;
            parcel.taken = false;
            weigh(-parcel.weight);
        }
        batch.done().forEach(event -> done.removeFirst());
        unremoved = done.size();
        notifyAll();
    }

    synchronized void failed() {
        parcels.forEach(parcel -> parcel.taken = false);
        notifyAll();
    }

    boolean full() {
        return crowded || obstacle != null;
    }

    synchronized long weight() {
        return weight;
    }

    boolean hasRemovals() {
        return unremoved > 0;
    }

    /** Whether no more exchanges should start, as their ends cannot be written. */
    boolean isBehind() {
        return unremoved >= MOST_REMOVALS;
    }

    /** Takes nothing more. */
    synchronized void close() {
        closed = true;
        notifyAll();
    }

    synchronized void dropRest() {
        String why = "the consumer was stopped before they could be written. " + requireNonNullElse(obstacle, "");
        parcels.forEach(parcel -> parcel.events.forEach(event -> drops.add(event, why)));
        parcels.clear();
        weigh(-weight);
    }
}
