package io.github.camelrfid.internal.spool;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import io.github.camelrfid.internal.delivery.buffer.DroppedEventReporter;
import io.github.camelrfid.internal.delivery.buffer.QueueLimits;
import io.github.camelrfid.internal.heap.HeapLimit;
import io.github.camelrfid.internal.spool.storage.DatabaseDuplicateState;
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
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds the changes that wait for the spool's next commit: new events to insert, and completed events to delete. No I/O
 * is done while its monitor is held.
 */
final class WriteBuffer {
    private static final Logger LOG = LoggerFactory.getLogger(WriteBuffer.class);

    /** The minimum time between commits under load, so that commits are few and large. */
    private static final long GROUP_COMMIT_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

    /**
     * How long the deletion of delivered events is delayed, so that it can share a commit with new events. If the
     * application crashes during the delay, the delivered events are merely delivered again.
     */
    private static final long DELETE_DELAY_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    /**
     * How many events the buffer accepts beyond the usual threshold for dropping events. The extra room is for bursts:
     * back pressure is lifted while a command waits for its reply, so all reads in the socket's buffer can arrive at
     * once. A healthy spool writes such a burst to disk quickly.
     */
    private static final int BURST_ALLOWANCE = HeapLimit.SPOOL_BURST_EVENTS.value();

    private static final int DELETES_PER_COMMIT = 4096;
    private static final int MAX_PENDING_DELETES = 32 * DELETES_PER_COMMIT;
    private static final long CANCEL_CHECK_MILLIS = 50;

    /** The contents of one commit. They stay in the buffer until the commit has succeeded. */
    record Batch(List<RfidEvent> events, DatabaseDuplicateState recordState, List<SpoolWriter.CompletedEvent> deletes) {
        boolean isEmpty() {
            return events.isEmpty() && deletes.isEmpty();
        }
    }

    /**
     * Is notified when added events have been written or discarded. If they are discarded, the buffer does not report
     * them as dropped. The listener decides whether to do that.
     */
    interface WriteListener {
        /**
         * Called once, with the buffer's monitor held.
         *
         * @param durable false if the spool's files have been deleted. The events are still delivered, but would not
         *     survive a restart
         */
        void onWritten(boolean durable);

        /** Called instead of {@link #onWritten} if the events are discarded. */
        void onDiscarded(String reason);
    }

    /** The events that were added to the buffer in one method call. They are committed in the same transaction. */
    private static final class PendingWrite {
        final List<RfidEvent> events = new ArrayList<>();
        final DatabaseDuplicateState recordState;
        long readCount;
        boolean inBatch;
        boolean committed;

        @Nullable
        WriteListener listener;

        PendingWrite(DatabaseDuplicateState recordState) {
            this.recordState = recordState;
        }
    }

    private final QueueLimits limits;
    private final DroppedEventReporter drops;
    private final Deque<PendingWrite> writes = new ArrayDeque<>();
    private final Deque<SpoolWriter.CompletedEvent> deletes = new ArrayDeque<>();
    private long queuedReads;
    private long lastBatchNanos = MonotonicClock.SYSTEM.nanoTime();
    private long firstDeleteNanos;
    private int waitingCallers;
    private boolean closed;
    private @Nullable String rejection;
    private volatile @Nullable String writeError;
    private volatile boolean aboveHighWaterMark;
    private volatile int pendingDeleteCount;

    WriteBuffer(QueueLimits limits, DroppedEventReporter drops) {
        this.limits = limits;
        this.drops = drops;
    }

    void add(List<? extends RfidEvent> events, DatabaseDuplicateState recordState, boolean droppable) {
        enqueue(
                events,
                recordState,
                droppable ? limits.dropThreshold() + (writeError == null ? BURST_ALLOWANCE : 0) : Long.MAX_VALUE);
    }

    /** Adds events even if the buffer is full. The listener is notified once they have been written or discarded. */
    synchronized void add(List<? extends RfidEvent> events, WriteListener listener) {
        if (closed) {
            listener.onDiscarded("the spool has been closed");
        } else if (rejection != null) {
            listener.onDiscarded(rejection);
        } else if (events.isEmpty()) {
            listener.onWritten(true);
        } else {
            enqueue(events, DatabaseDuplicateState.NONE, Long.MAX_VALUE).listener = listener;
        }
    }

    /**
     * Makes the spool reject events for the given reason, or accept them again if the reason is null. All events that
     * are waiting for a commit are discarded at once. Until the rejection ends, events that are added with a
     * {@link WriteListener} are discarded too. Do not call this method during a commit.
     */
    synchronized void setRejection(@Nullable String reason) {
        rejection = reason;
        if (reason != null) {
            discardAll(reason);
        }
    }

    private synchronized PendingWrite enqueue(
            List<? extends RfidEvent> events, DatabaseDuplicateState recordState, long limit) {
        PendingWrite write = new PendingWrite(recordState);
        for (RfidEvent event : events) {
            if (closed) {
                drops.add(event, "the consumer has stopped");
            } else if (queuedReads + write.readCount >= limit) {
                drops.add(
                        event,
                        "the reader cannot be paused. "
                                + requireNonNullElse(writeError, "The spool's disk is too slow. Raise queueSize"));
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
        boolean above =
                queuedReads >= limits.queueSize() || (aboveHighWaterMark && queuedReads > limits.queueSize() / 2);
        if (above != aboveHighWaterMark) {
            aboveHighWaterMark = above;
            LOG.debug("Back pressure {}: {} events are queued for the spool", above ? "starts" : "ends", queuedReads);
        }
    }

    /**
     * Adds the events and waits until they are committed. If the thread is interrupted while the commit is running, the
     * events may still be stored.
     *
     * @return false if the spool is closed, the spool cannot be written, or the caller has cancelled. The events are
     *     then removed from the buffer
     */
    synchronized boolean persist(
            List<? extends RfidEvent> events, DatabaseDuplicateState recordState, BooleanSupplier cancelled)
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
            firstDeleteNanos = MonotonicClock.SYSTEM.nanoTime();
        }
        if (deletes.size() == 1 || deletes.size() == DELETES_PER_COMMIT) {
            notifyAll();
        }
    }

    /**
     * Records why the spool cannot be written, or clears the error if {@code reason} is null. While an error is
     * recorded, the buffer reports that it is full, which starts back pressure.
     */
    void setWriteError(@Nullable String reason) {
        if (reason != null && writeError == null) {
            LOG.debug("Back pressure starts: {}", reason);
        } else if (reason == null && writeError != null) {
            LOG.debug("Back pressure ends: the spool can be written again");
        }
        writeError = reason;
    }

    /**
     * Waits until it is time for the next commit, but at most for {@code nanos}. Returns false if the buffer is closed.
     */
    synchronized boolean awaitWork(long nanos) throws InterruptedException {
        long deadline = MonotonicClock.SYSTEM.nanoTime() + nanos;
        for (long left = nanosUntilDue(deadline); left > 0 && !closed; left = nanosUntilDue(deadline)) {
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
        return !closed;
    }

    private long nanosUntilDue(long deadline) {
        long now = MonotonicClock.SYSTEM.nanoTime();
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

    /**
     * Returns the changes for the next commit. New events are included until they hold about {@code maxReads} reads.
     *
     * <p>Delivered events are deleted in the order in which their exchanges completed. In any other order, a crash
     * could leave a tag's older event in the spool with its newer event already deleted. After the restart, the route
     * would receive the older event again, and take it for the tag's latest.
     */
    synchronized Batch nextBatch(long maxReads) {
        lastBatchNanos = MonotonicClock.SYSTEM.nanoTime();
        List<RfidEvent> events = new ArrayList<>();
        DatabaseDuplicateState recordState = new DatabaseDuplicateState(new HashSet<>(), new HashMap<>());
        long left = maxReads;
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

    /**
     * Removes a committed batch from the buffer.
     *
     * @param durable false if the spool's files have been deleted. The events are still delivered, but {@link #persist}
     *     reports a failure
     */
    synchronized void onCommitted(Batch batch, boolean durable) {
        while (!writes.isEmpty() && writes.getFirst().inBatch) {
            PendingWrite write = writes.removeFirst();
            write.committed = durable;
            write.inBatch = false;
            adjustQueuedReads(-write.readCount);
            if (write.listener != null) {
                write.listener.onWritten(durable);
            }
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

    /**
     * Returns true if too many delivered events are still waiting to be deleted from disk. No further exchange should
     * start until their deletes are committed.
     */
    boolean hasTooManyPendingDeletes() {
        return pendingDeleteCount >= MAX_PENDING_DELETES;
    }

    /** Stops accepting events and deletes. */
    synchronized void close() {
        closed = true;
        notifyAll();
    }

    synchronized void dropUnwritten() {
        discardAll("the consumer was stopped before they could be written. " + requireNonNullElse(writeError, ""));
    }

    private void discardAll(String reason) {
        for (PendingWrite write : writes) {
            if (write.listener == null) {
                write.events.forEach(event -> drops.add(event, reason));
            } else {
                write.listener.onDiscarded(reason);
            }
        }
        writes.clear();
        adjustQueuedReads(-queuedReads);
    }
}
