package io.github.camelrfid.internal.spool.scheduling;

import io.github.camelrfid.internal.spool.storage.StoredEvent;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;

/**
 * The waiting events that share one ordering key (usually a tag), in order. The first events are in memory, and any
 * others are listed in the {@link EventQueueOverflowIndex}.
 */
final class OrderingKeyQueue {
    static final int HEAP_BYTES = 160;
    static final Comparator<OrderingKeyQueue> OLDEST_FIRST = (a, b) -> Long.compare(a.readySeq, b.readySeq);

    final long key;
    final Deque<StoredEvent> events = new ArrayDeque<>(2);
    /**
     * True if this queue has further events that were evicted from memory, and are listed on disk in the
     * {@link EventQueueOverflowIndex}.
     */
    boolean overflowed;

    /** True while events of this queue are in a batch that is being filled or is in flight. */
    boolean taken;

    /**
     * True while the batch that is being filled holds events of this queue. The queue's later events may then be added
     * to the same batch.
     */
    boolean collecting;

    /** The number of consecutive failed deliveries of the first event. */
    int failures;

    /**
     * A time in nanoseconds, with two uses. While the first event is being delivered, it is the start of that delivery.
     * After a failed delivery, it is the time of the next retry.
     */
    long nanos;

    /**
     * The sequence number of this queue's first event. It is set when that event becomes ready for delivery. The
     * scheduler serves the queue with the lowest number first, so that the oldest event goes first.
     */
    long readySeq;

    OrderingKeyQueue(long key) {
        this.key = key;
    }
}
