package io.github.camelrfid.internal.spool.scheduling;

import io.github.camelrfid.internal.spool.storage.EventDeserializer;
import io.github.camelrfid.internal.spool.storage.SpoolDirectory;
import io.github.camelrfid.internal.spool.storage.SpoolReader;
import io.github.camelrfid.internal.spool.storage.StoredEvent;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the next event to deliver: the earliest event whose tag has no event in flight or waiting for a retry.
 *
 * <p>The scheduler reads the spool once, in order, and reads further only when no event in memory can start. An event
 * that cannot start yet waits in its tag's {@link OrderingKeyQueue}, or in the {@link OverflowIndex} once the queues have
 * reached their heap limit. Times are in nanoseconds and must not be negative. This class is not thread-safe.
 */
public final class DeliveryScheduler implements AutoCloseable {
    public static final long MAX_HEAP_BYTES = 4 << 20;

    private static final int MAX_FETCHED_EVENTS = 64;
    private static final long DISK_CHECK_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** An event that may be delivered now, and the queue that it came from. */
    public record Delivery(OrderingKeyQueue queue, StoredEvent event) {}

    private final SpoolDirectory directory;
    private final SpoolReader reader;
    private final OverflowIndex overflow;
    private final RetryScheduler retries;
    private final long maxHeapBytes;
    private final Map<Long, OrderingKeyQueue> queues = new HashMap<>();
    private final Queue<OrderingKeyQueue> ready = new PriorityQueue<>((a, b) -> Long.compare(a.readySeq, b.readySeq));
    private long lastReadSeq;

    /** The estimated heap use of the queues and their events, excluding those in flight. */
    private long heapBytes;

    private long diskFullUntil;

    public DeliveryScheduler(SpoolDirectory directory, SpoolReader reader, int maxInFlight, long maxHeapBytes) {
        this.directory = directory;
        this.reader = reader;
        this.overflow = new OverflowIndex(directory);
        this.retries = new RetryScheduler(maxInFlight);
        this.maxHeapBytes = maxHeapBytes;
    }

    /**
     * Returns the next event to deliver, or null. Each call does a limited amount of disk I/O, so it may return null
     * although {@link #nextWakeUpNanos} has been reached.
     */
    public @Nullable Delivery next(long lastSeq, long now) {
        boolean unread = lastReadSeq < lastSeq && now >= diskFullUntil;
        boolean othersFirst = retries.isYielding(now) && (unread || !ready.isEmpty());
        // Postpone retries while many tags have an event that could start now. Such events cannot be moved to disk, and
        // each successful retry adds another (the next event of the same tag), so more retries could exceed the heap
        // limit.
        boolean manyReady = ready.size() > maxHeapBytes / 1024;
        if (!othersFirst && !manyReady && retries.nextRetryNanos(overflowDueNanos(now)) <= now) {
            if (!retries.isOverflowNext(overflowDueNanos(now), now)) {
                return start(retries.take(now), now);
            }
            restoreQueues(now);
            return null;
        }
        if (ready.isEmpty() && unread && freeHeap(now)) {
            readNextPage(lastSeq);
        }
        return ready.isEmpty() ? null : start(ready.remove(), now);
    }

    /** Returns when to call {@link #next} again, unless an exchange ends or an event is committed earlier. */
    public long nextWakeUpNanos(long lastSeq, long now) {
        long wakeUp = ready.isEmpty() ? retries.nextRetryNanos(overflowDueNanos(now)) : now;
        return lastReadSeq < lastSeq ? Math.min(wakeUp, diskFullUntil) : wakeUp;
    }

    private long overflowDueNanos(long now) {
        return now < diskFullUntil ? Math.max(overflow.firstDueNanos(), diskFullUntil) : overflow.firstDueNanos();
    }

    private Delivery start(OrderingKeyQueue queue, long now) {
        refill(queue);
        StoredEvent event = queue.events.removeFirst();
        heapBytes -= event.heapBytes() + OrderingKeyQueue.HEAP_BYTES;
        queue.nanos = now;
        return new Delivery(queue, event);
    }

    public void onCompleted(Delivery delivery, boolean succeeded, long now) {
        OrderingKeyQueue queue = delivery.queue();
        if (!succeeded) {
            queue.events.addFirst(delivery.event());
            heapBytes += delivery.event().heapBytes() + OrderingKeyQueue.HEAP_BYTES;
            retries.onFailure(queue, now);
            return;
        }
        retries.onSuccess(queue, now);
        refill(queue);
        if (queue.events.isEmpty()) {
            queues.remove(queue.key);
        } else {
            heapBytes += OrderingKeyQueue.HEAP_BYTES;
            makeReady(queue);
        }
    }

    private void makeReady(OrderingKeyQueue queue) {
        queue.readySeq = queue.events.getFirst().seq;
        ready.add(queue);
    }

    private void readNextPage(long lastSeq) {
        List<StoredEvent> events = reader.readPageAfter(lastReadSeq);
        lastReadSeq = events.isEmpty() ? lastSeq : events.get(events.size() - 1).seq;
        for (StoredEvent event : events) {
            long key = EventDeserializer.orderingKey(event.body);
            OrderingKeyQueue queue = queues.get(key);
            if (queue == null ? overflow.containsQueue(key) : queue.overflowed) {
                overflow.addEvent(key, event.seq);
            } else if (queue == null) {
                queue = new OrderingKeyQueue(key);
                addQueue(queue);
                append(queue, event);
                makeReady(queue);
            } else {
                append(queue, event);
            }
        }
        overflow.flush();
    }

    private void addQueue(OrderingKeyQueue queue) {
        queues.put(queue.key, queue);
        heapBytes += OrderingKeyQueue.HEAP_BYTES;
    }

    private void append(OrderingKeyQueue queue, StoredEvent event) {
        queue.events.addLast(event);
        heapBytes += event.heapBytes();
    }

    /**
     * Loads the next waiting events of one tag from disk, when that tag's queue has none left in memory but has more
     * listed in the overflow index.
     */
    private void refill(OrderingKeyQueue queue) {
        if (queue.events.isEmpty() && queue.overflowed) {
            int count = (int) Math.min(MAX_FETCHED_EVENTS, 1 + heapBytesPerQueue() / 128);
            List<Long> seqs = overflow.firstSeqs(queue.key, count + 1);
            reader.readBySeq(seqs.subList(0, Math.min(count, seqs.size())), heapBytesPerQueue())
                    .forEach(event -> append(queue, event));
            queue.overflowed = queue.events.size() < seqs.size();
            overflow.removeThrough(queue.key, queue.events.getLast().seq);
        }
    }

    private void restoreQueues(long now) {
        if (heapBytes <= maxHeapBytes || freeHeap(now)) {
            for (OrderingKeyQueue queue : overflow.takeDueQueues()) {
                addQueue(queue);
                retries.restore(queue);
            }
        }
    }

    /** Returns the heap that one queue's events may use when memory is short. */
    private long heapBytesPerQueue() {
        return maxHeapBytes / 2 / Math.max(1, queues.size());
    }

    /**
     * Moves events to the overflow index if the heap limit is exceeded. Returns false if the disk has no space for the
     * index, in which case events in memory must be delivered before more are read.
     */
    private boolean freeHeap(long now) {
        if ((heapBytes > maxHeapBytes || !overflow.isEmpty()) && !directory.hasSpaceForOverflowIndex()) {
            if (heapBytes > 0) {
                diskFullUntil = now + DISK_CHECK_NANOS;
                return false;
            }
        } else if (heapBytes > maxHeapBytes) {
            long share = heapBytesPerQueue();
            queues.values().forEach(queue -> spill(queue, share, 1));
            retries.evict(() -> heapBytes > maxHeapBytes * 3 / 4, this::evict);
            overflow.flush();
        }
        return true;
    }

    private void spill(OrderingKeyQueue queue, long bytes, int minEvents) {
        long taken = 0;
        for (StoredEvent event : queue.events) {
            taken += event.heapBytes();
        }
        while (taken > bytes && queue.events.size() > minEvents) {
            StoredEvent last = queue.events.removeLast();
            taken -= last.heapBytes();
            heapBytes -= last.heapBytes();
            overflow.addEvent(queue.key, last.seq);
            queue.overflowed = true;
        }
    }

    private void evict(OrderingKeyQueue queue) {
        spill(queue, 0, 0);
        overflow.addQueue(queue.key, queue.nanos);
        queues.remove(queue.key);
        heapBytes -= OrderingKeyQueue.HEAP_BYTES;
    }

    long heapBytes() {
        return heapBytes;
    }

    @Override
    public void close() {
        overflow.close();
    }
}
