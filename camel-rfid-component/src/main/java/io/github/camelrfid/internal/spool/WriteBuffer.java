package io.github.camelrfid.internal.spool;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.delivery.buffer.DroppedEventReporter;
import io.github.camelrfid.internal.delivery.buffer.QueueLimits;
import io.github.camelrfid.internal.spool.storage.DatabaseRecordState;
import io.github.camelrfid.internal.spool.storage.SpoolWriter;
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
final class WriteBuffer {
    /** Under load, commits are at least so far apart, so that they are few and large. */
    private static final long GROUP_COMMIT_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

    /** Removals wait so long for new events to share their sync. A crash meanwhile only repeats them. */
    private static final long DELETE_DELAY_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    /** A link is let go while a reply is due, and all that the socket holds comes at once. A working spool soon has it. */
    private static final int BURST_ALLOWANCE = 100_000;

    private static final int DELETES_PER_COMMIT = 4096;
    private static final int MAX_PENDING_DELETES = 32 * DELETES_PER_COMMIT;
    private static final long CANCEL_CHECK_MILLIS = 50;

    /** What one commit takes. It stays in the inlet until that has succeeded. */
    record Batch(List<RfidEvent> events, DatabaseRecordState recordState, List<SpoolWriter.CompletedEvent> deletes) {
        boolean isEmpty() {
            return events.isEmpty() && deletes.isEmpty();
        }
    }

    /** Events that came together. */
    private static final class PendingWrite {
        final List<RfidEvent> events = new ArrayList<>();
        final DatabaseRecordState recordState;
        long readCount;
        boolean inBatch;
        boolean committed;

        PendingWrite(DatabaseRecordState recordState) {
            this.recordState = recordState;
        }
    }

    private final QueueLimits limits;
    private final DroppedEventReporter drops;
    private final Deque<PendingWrite> writes = new ArrayDeque<>();
    private final Deque<SpoolWriter.CompletedEvent> deletes = new ArrayDeque<>();
    private long queuedReads;
    private long lastBatchNanos = System.nanoTime();
    private long firstDeleteNanos;
    private int waitingCallers;
    private boolean closed;
    private volatile @Nullable String writeError;
    private volatile boolean aboveHighWaterMark;
    private volatile int pendingDeleteCount;

    WriteBuffer(QueueLimits limits, DroppedEventReporter drops) {
        this.limits = limits;
        this.drops = drops;
    }

    void add(List<? extends RfidEvent> events, DatabaseRecordState recordState, boolean droppable) {
        enqueue(
                events,
                recordState,
                droppable ? limits.dropThreshold() + (writeError == null ? BURST_ALLOWANCE : 0) : Long.MAX_VALUE);
    }

    private synchronized PendingWrite enqueue(
            List<? extends RfidEvent> events, DatabaseRecordState recordState, long limit) {
        PendingWrite write = new PendingWrite(recordState);
        for (RfidEvent event : events) {
            if (closed) {
                drops.add(event, "the consumer has stopped");
            } else if (queuedReads + write.readCount >= limit) {
                drops.add(
                        event,
                        "the reader cannot be held back. "
                                + requireNonNullElse(writeError, "The spool's disk does not keep up. Raise queueSize"));
            } else {
                write.events.add(event);
                write.readCount += DroppedEventReporter.readCount(event);
            }
        }
        if (!write.events.isEmpty()) {
            if (writes.isEmpty() || waitingCallers > 0) {
                notifyAll();
            }
            writes.add(write);
            adjustQueuedReads(write.readCount);
        }
        return write;
    }

    private void adjustQueuedReads(long change) {
        queuedReads += change;
        aboveHighWaterMark =
                queuedReads >= limits.queueSize() || (aboveHighWaterMark && queuedReads > limits.queueSize() / 2);
    }

    /** Tells whether they are committed. If not, they are withdrawn, unless the wait was interrupted during their commit. */
    synchronized boolean persist(
            List<? extends RfidEvent> events, DatabaseRecordState recordState, BooleanSupplier cancelled)
            throws InterruptedException {
        if (closed || events.isEmpty()) {
            return events.isEmpty();
        }
        waitingCallers++;
        PendingWrite write = enqueue(events, recordState, Long.MAX_VALUE);
        try {
            while (!write.committed && (write.inBatch || !(closed || writeError != null || cancelled.getAsBoolean()))) {
                wait(CANCEL_CHECK_MILLIS);
            }
            return write.committed;
        } finally {
            waitingCallers--;
            if (!write.inBatch && writes.removeLastOccurrence(write)) {
                adjustQueuedReads(-write.readCount);
            }
        }
    }

    synchronized void delete(SpoolWriter.CompletedEvent event) {
        if (closed) {
            return;
        }
        deletes.add(event);
        pendingDeleteCount = deletes.size();
        if (deletes.size() == 1) {
            firstDeleteNanos = System.nanoTime();
        }
        if (deletes.size() == 1 || deletes.size() == DELETES_PER_COMMIT) {
            notifyAll();
        }
    }

    /** Says why no new event can be written, if so. */
    void setWriteError(@Nullable String why) {
        writeError = why;
    }

    /** Waits until a commit is due, but at most so long. It tells whether the inlet is still open. */
    synchronized boolean awaitWork(long nanos) throws InterruptedException {
        long deadline = System.nanoTime() + nanos;
        for (long left = nanosUntilDue(deadline); left > 0 && !closed; left = nanosUntilDue(deadline)) {
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
        return !closed;
    }

    private long nanosUntilDue(long deadline) {
        long now = System.nanoTime();
        long left = deadline - now;
        if (!writes.isEmpty() && writeError == null) {
            left = Math.min(
                    left, waitingCallers > 0 || aboveHighWaterMark ? 0 : lastBatchNanos + GROUP_COMMIT_NANOS - now);
        }
        if (!deletes.isEmpty()) {
            left = Math.min(
                    left, deletes.size() >= DELETES_PER_COMMIT ? 0 : firstDeleteNanos + DELETE_DELAY_NANOS - now);
        }
        return left;
    }

    /** Removals go in the order of their completion, so a crash never repeats an event without its tag's later ones. */
    synchronized Batch nextBatch(long mostWeight) {
        lastBatchNanos = System.nanoTime();
        List<RfidEvent> events = new ArrayList<>();
        DatabaseRecordState recordState = new DatabaseRecordState(new HashSet<>(), new HashMap<>());
        long left = mostWeight;
        for (PendingWrite write : writes) {
            if (left <= 0) {
                break;
            }
            write.inBatch = true;
            events.addAll(write.events);
            if (!write.recordState.isEmpty()) {
                recordState.readAgain().addAll(write.recordState.readAgain());
                recordState.unremoved().putAll(write.recordState.unremoved());
            }
            left -= write.readCount;
        }
        return new Batch(
                events, recordState, deletes.stream().limit(DELETES_PER_COMMIT).toList());
    }

    /** Events that went into deleted files are still delivered, but {@link #persist} does not report them as safe. */
    synchronized void onCommitted(Batch batch, boolean durable) {
        while (!writes.isEmpty() && writes.getFirst().inBatch) {
            PendingWrite write = writes.removeFirst();
            write.committed = durable;
            write.inBatch = false;
            adjustQueuedReads(-write.readCount);
        }
        batch.deletes().forEach(event -> deletes.removeFirst());
        pendingDeleteCount = deletes.size();
        notifyAll();
    }

    synchronized void onCommitFailed() {
        writes.forEach(write -> write.inBatch = false);
        notifyAll();
    }

    boolean isFull() {
        return aboveHighWaterMark || writeError != null;
    }

    synchronized long queuedReads() {
        return queuedReads;
    }

    boolean hasPendingDeletes() {
        return pendingDeleteCount > 0;
    }

    /** Whether no more exchanges should start, as their ends cannot be written. */
    boolean hasTooManyPendingDeletes() {
        return pendingDeleteCount >= MAX_PENDING_DELETES;
    }

    /** Takes nothing more. */
    synchronized void close() {
        closed = true;
        notifyAll();
    }

    synchronized void dropUnwritten() {
        String why = "the consumer was stopped before they could be written. " + requireNonNullElse(writeError, "");
        writes.forEach(write -> write.events.forEach(event -> drops.add(event, why)));
        writes.clear();
        adjustQueuedReads(-queuedReads);
    }
}
