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
 * Says which event starts next: the earliest whose tag has none in flight or awaiting a retry.
 *
 * <p>It reads the spool once, in order, and only when nothing that it has read can start. What it passes over waits in its
 * tag's {@link KeyQueue}, and in the {@link OverflowIndex} once the lanes fill their share of the heap. Times are nanoseconds from any
 * origin in the past. One thread at a time may use it.
 */
public final class DeliveryScheduler implements AutoCloseable {
    public static final long MAX_HEAP_BYTES = 4 << 20;

    private static final int MAX_FETCHED_EVENTS = 64;
    private static final long DISK_CHECK_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** An event whose exchange may start. */
    public record Delivery(KeyQueue queue, StoredEvent event) {}

    private final SpoolDirectory directory;
    private final SpoolReader reader;
    private final OverflowIndex overflow;
    private final RetryScheduler retries;
    private final long maxHeapBytes;
    private final Map<Long, KeyQueue> queues = new HashMap<>();
    private final Queue<KeyQueue> ready = new PriorityQueue<>((a, b) -> Long.compare(a.readySeq, b.readySeq));
    private long lastReadSeq;

    /** Of the lanes and their events, but not of what is in flight. */
    private long heapBytes;

    private long diskFullUntil;

    public DeliveryScheduler(SpoolDirectory directory, SpoolReader reader, int maxInFlight, long maxHeapBytes) {
        this.directory = directory;
        this.reader = reader;
        this.overflow = new OverflowIndex(directory);
        this.retries = new RetryScheduler(maxInFlight);
        this.maxHeapBytes = maxHeapBytes;
    }

    /** It reads little at a call, so it may find nothing although {@link #nextWakeUpNanos} has come. */
    public @Nullable Delivery next(long lastSeq, long now) {
        boolean unread = lastReadSeq < lastSeq && now >= diskFullUntil;
        boolean othersFirst = retries.isYielding(now) && (unread || !ready.isEmpty());
        // A retry that succeeds makes its lane ready, and ready lanes cannot leave memory.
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

    /** When to ask again, unless an exchange ends or an event is committed before. */
    public long nextWakeUpNanos(long lastSeq, long now) {
        long chance = ready.isEmpty() ? retries.nextRetryNanos(overflowDueNanos(now)) : now;
        return lastReadSeq < lastSeq ? Math.min(chance, diskFullUntil) : chance;
    }

    private long overflowDueNanos(long now) {
        return now < diskFullUntil ? Math.max(overflow.firstDueNanos(), diskFullUntil) : overflow.firstDueNanos();
    }

    private Delivery start(KeyQueue queue, long now) {
        refill(queue);
        StoredEvent event = queue.events.removeFirst();
        heapBytes -= event.heapBytes() + KeyQueue.HEAP_BYTES;
        queue.nanos = now;
        return new Delivery(queue, event);
    }

    public void onCompleted(Delivery delivery, boolean succeeded, long now) {
        KeyQueue queue = delivery.queue();
        if (!succeeded) {
            queue.events.addFirst(delivery.event());
            heapBytes += delivery.event().heapBytes() + KeyQueue.HEAP_BYTES;
            retries.onFailure(queue, now);
            return;
        }
        retries.onSuccess(queue, now);
        refill(queue);
        if (queue.events.isEmpty()) {
            queues.remove(queue.key);
        } else {
            heapBytes += KeyQueue.HEAP_BYTES;
            makeReady(queue);
        }
    }

    private void makeReady(KeyQueue queue) {
        queue.readySeq = queue.events.getFirst().seq;
        ready.add(queue);
    }

    private void readNextPage(long lastSeq) {
        List<StoredEvent> events = reader.readPageAfter(lastReadSeq);
        lastReadSeq = events.isEmpty() ? lastSeq : events.get(events.size() - 1).seq;
        for (StoredEvent event : events) {
            long key = EventDeserializer.orderingKey(event.body);
            KeyQueue queue = queues.get(key);
            if (queue == null ? overflow.containsQueue(key) : queue.overflowed) {
                overflow.addEvent(key, event.seq);
            } else if (queue == null) {
                queue = new KeyQueue(key);
                addQueue(queue);
                append(queue, event);
                makeReady(queue);
            } else {
                append(queue, event);
            }
        }
        overflow.flush();
    }

    private void addQueue(KeyQueue queue) {
        queues.put(queue.key, queue);
        heapBytes += KeyQueue.HEAP_BYTES;
    }

    private void append(KeyQueue queue, StoredEvent event) {
        queue.events.addLast(event);
        heapBytes += event.heapBytes();
    }

    /** Brings the next events of an empty lane back from the sidings. */
    private void refill(KeyQueue queue) {
        if (queue.events.isEmpty() && queue.overflowed) {
            int most = (int) Math.min(MAX_FETCHED_EVENTS, 1 + heapBytesPerQueue() / 128);
            List<Long> seqs = overflow.firstSeqs(queue.key, most + 1);
            reader.readBySeq(seqs.subList(0, Math.min(most, seqs.size())), heapBytesPerQueue())
                    .forEach(event -> append(queue, event));
            queue.overflowed = queue.events.size() < seqs.size();
            overflow.removeThrough(queue.key, queue.events.getLast().seq);
        }
    }

    private void restoreQueues(long now) {
        if (heapBytes <= maxHeapBytes || freeHeap(now)) {
            for (KeyQueue queue : overflow.takeDueQueues()) {
                addQueue(queue);
                retries.restore(queue);
            }
        }
    }

    /** The heap that one lane's events may take when it is short. */
    private long heapBytesPerQueue() {
        return maxHeapBytes / 2 / Math.max(1, queues.size());
    }

    /** Tells whether there is room for more. Without disk for the sidings, the tags in memory must get on first. */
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

    private void spill(KeyQueue queue, long bytes, int leastEvents) {
        long taken = 0;
        for (StoredEvent event : queue.events) {
            taken += event.heapBytes();
        }
        while (taken > bytes && queue.events.size() > leastEvents) {
            StoredEvent last = queue.events.removeLast();
            taken -= last.heapBytes();
            heapBytes -= last.heapBytes();
            overflow.addEvent(queue.key, last.seq);
            queue.overflowed = true;
        }
    }

    private void evict(KeyQueue queue) {
        spill(queue, 0, 0);
        overflow.addQueue(queue.key, queue.nanos);
        queues.remove(queue.key);
        heapBytes -= KeyQueue.HEAP_BYTES;
    }

    long heapBytes() {
        return heapBytes;
    }

    @Override
    public void close() {
        overflow.close();
    }
}
