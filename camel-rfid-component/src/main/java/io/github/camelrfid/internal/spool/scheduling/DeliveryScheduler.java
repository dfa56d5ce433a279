package io.github.camelrfid.internal.spool.scheduling;

import io.github.camelrfid.internal.delivery.buffer.BatchSizeLimit;
import io.github.camelrfid.internal.delivery.buffer.BatchSpec;
import io.github.camelrfid.internal.spool.storage.EventDeserializer;
import io.github.camelrfid.internal.spool.storage.SpoolDirectory;
import io.github.camelrfid.internal.spool.storage.SpoolReader;
import io.github.camelrfid.internal.spool.storage.StoredEvent;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Chooses which events of the spool to deliver next. The oldest events go first. An event must wait while an earlier
 * event of the same tag is in flight or is waiting for a retry.
 *
 * <p>The scheduler reads the spool once, in order. It loads more events only when none of those in memory can be
 * delivered. An event that must wait is kept in its tag's {@link OrderingKeyQueue}. Once these queues have reached
 * their heap limit, it is listed on disk in the {@link EventQueueOverflowIndex} instead.
 *
 * <p>If a batch fails, its events return to their queues and are retried in smaller batches. An event itself counts as
 * failed only when it fails alone in an exchange. It then blocks the later events of its tag until a retry succeeds.
 *
 * <p>Times are in nanoseconds and must not be negative. This class is not thread-safe.
 */
public final class DeliveryScheduler implements AutoCloseable {
    private static final int MAX_FETCHED_EVENTS = 64;
    private static final int MAX_PAGES_PER_BATCH = 64;
    private static final long DISK_CHECK_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final SpoolDirectory directory;
    private final SpoolReader reader;
    private final EventQueueOverflowIndex overflow;
    private final RetryScheduler retries;
    private final OutageBackoff outage;
    private final BatchSpec batch;
    private final BatchSizeLimit batchLimit;
    private final long maxHeapBytes;
    private final Map<Long, OrderingKeyQueue> queues = new HashMap<>();
    private final Queue<OrderingKeyQueue> ready = new PriorityQueue<>(OrderingKeyQueue.OLDEST_FIRST);

    /**
     * The queues of the tags that already have an event in the batch that is being filled, and that have more events to
     * add to it.
     */
    private final Queue<OrderingKeyQueue> continuing = new PriorityQueue<>(OrderingKeyQueue.OLDEST_FIRST);

    private Delivery filling = new Delivery();
    private long fillingSince;

    /**
     * The number of exchanges in flight. It excludes exchanges that retry a single failed event, which
     * {@link RetryScheduler} counts.
     */
    private int inFlight;

    private long failedBatches;
    private long lastReadSeq;

    /** The estimated heap use of the queues and their events, excluding those in flight. */
    private long heapBytes;

    private long diskFullUntil;

    public DeliveryScheduler(SpoolDirectory directory, SpoolReader reader, DeliverySchedulerSettings spec) {
        this.directory = directory;
        this.reader = reader;
        this.overflow = new EventQueueOverflowIndex(directory);
        this.retries = new RetryScheduler(spec.maxInFlight());
        this.outage = new OutageBackoff(spec.suspectsOutages());
        this.batch = spec.batch();
        this.batchLimit = new BatchSizeLimit(batch.size());
        this.maxHeapBytes = spec.maxHeapBytes();
    }

    /**
     * Returns the events for the next exchange, or null if it finds none. Each call reads only a limited amount from
     * disk, so the result can be null even if the time from {@link #nextWakeUpNanos} has been reached.
     */
    public @Nullable Delivery next(long lastSeq, long now) {
        if (now < outage.pausedUntil()) {
            return null;
        }
        boolean newEventsAllowed = now >= outage.newEventsPausedUntil(inFlight);
        boolean othersFirst = retries.isYielding(now) && (nextReadNanos(lastSeq) <= now || !ready.isEmpty());
        // Postpone retries while the ready queue is long, to stay within the heap limit. Each successful retry would
        // add the tag's next event to that queue, and events in that queue cannot be moved to disk.
        boolean manyReady = ready.size() > maxHeapBytes / 1024;
        if (!(newEventsAllowed && (othersFirst || manyReady)) && retries.nextRetryNanos(overflowDueNanos(now)) <= now) {
            if (retries.isOverflowNext(overflowDueNanos(now), now)) {
                restoreQueues(now);
                return null;
            }
            Delivery retry = new Delivery();
            take(retries.take(now), retry, now);
            return retry;
        }
        if (!newEventsAllowed) {
            return null;
        }
        fill(lastSeq, now);
        return fillingDueNanos() <= now ? startFilled() : null;
    }

    /**
     * Returns the time at which the caller should next call {@link #next}. The caller must not wait for that time if an
     * exchange ends or a new event is committed to the spool.
     */
    public long nextWakeUpNanos(long lastSeq, long now) {
        long newEvents = ready.isEmpty() ? Math.min(nextReadNanos(lastSeq), fillingDueNanos()) : now;
        newEvents = Math.max(newEvents, outage.newEventsPausedUntil(inFlight));
        return Math.max(outage.pausedUntil(), Math.min(newEvents, retries.nextRetryNanos(overflowDueNanos(now))));
    }

    private long nextReadNanos(long lastSeq) {
        // Stop loading events from the spool while a batch is in flight and the waiting events use over half of their
        // heap limit. A newly loaded event would probably have to wait for an earlier event of its tag in that batch.
        // Such events would only fill the heap, and then be moved to a temporary file.
        boolean awaitsBatch = batch.size() > 1 && inFlight > 0 && heapBytes > maxHeapBytes / 2;
        return lastReadSeq >= lastSeq || awaitsBatch ? EventQueueOverflowIndex.NEVER : diskFullUntil;
    }

    private long overflowDueNanos(long now) {
        return now < diskFullUntil ? Math.max(overflow.firstDueNanos(), diskFullUntil) : overflow.firstDueNanos();
    }

    private boolean isFilled() {
        return filling.events.size() >= batchLimit.current() || filling.heapBytes >= maxHeapBytes;
    }

    private long fillingDueNanos() {
        if (filling.events.isEmpty()) {
            return EventQueueOverflowIndex.NEVER;
        }
        boolean waits = !isFilled() && !batchLimit.isRecovering() && !outage.isOutage();
        return waits ? fillingSince + batch.interval().toNanos() : 0;
    }

    /** Moves the oldest events that can be delivered into the next batch, until it is full or no such event is left. */
    private void fill(long lastSeq, long now) {
        int pagesLeft = Math.min(MAX_PAGES_PER_BATCH, batch.size());
        while (!isFilled()) {
            OrderingKeyQueue queue = removeOldest();
            if (queue != null) {
                fillingSince = filling.events.isEmpty() ? now : fillingSince;
                take(queue, filling, now);
                queue.collecting = true;
                if (!isFilled()) {
                    refill(queue);
                    offer(continuing, queue);
                }
            } else if (pagesLeft-- > 0 && nextReadNanos(lastSeq) <= now && freeHeap(now)) {
                readNextPage(lastSeq);
            } else {
                return;
            }
        }
    }

    private @Nullable OrderingKeyQueue removeOldest() {
        OrderingKeyQueue started = continuing.peek();
        OrderingKeyQueue other = ready.peek();
        return started != null && (other == null || started.readySeq < other.readySeq)
                ? continuing.poll()
                : ready.poll();
    }

    private void take(OrderingKeyQueue queue, Delivery delivery, long now) {
        refill(queue);
        StoredEvent event = queue.events.removeFirst();
        heapBytes -= event.heapBytes() + (queue.taken ? 0 : OrderingKeyQueue.HEAP_BYTES);
        queue.taken = true;
        queue.nanos = now;
        delivery.add(queue, event);
    }

    private Delivery startFilled() {
        Delivery delivery = filling;
        filling = new Delivery();
        delivery.queues.forEach(queue -> queue.collecting = false);
        continuing.clear();
        delivery.earlierFailedBatches = failedBatches;
        inFlight++;
        return delivery;
    }

    public void onSucceeded(Delivery delivery, long now) {
        inFlight -= delivery.isRetry() ? 0 : 1;
        retries.onSuccess(delivery.queues.get(0), now);
        outage.onSuccess();
        // Raise the limit on the batch size only if no batch has failed since this batch started. A failure halves the
        // limit, so that an event that always fails ends up alone in a batch. Batches that were already in flight must
        // not undo that halving when they succeed.
        if (delivery.earlierFailedBatches == failedBatches) {
            batchLimit.onSuccess();
        }
        release(delivery);
    }

    /**
     * Schedules the events of a failed exchange again.
     *
     * @param retryAfter the delay that the route asked for when it reported an outage, or null if it reported none
     */
    public void onFailed(Delivery delivery, @Nullable Duration retryAfter, long now) {
        boolean retry = delivery.isRetry();
        inFlight -= retry ? 0 : 1;
        int size = delivery.events.size();
        for (int i = size - 1; i >= 0; i--) {
            delivery.queues.get(i).events.addFirst(delivery.events.get(i));
        }
        heapBytes += delivery.heapBytes;
        failedBatches += size > 1 && retryAfter == null ? 1 : 0;
        if (retryAfter != null) {
            outage.onReportedOutage(retryAfter, now);
        } else if (size > 1 && !batchLimit.onFailure(size, now)) {
            outage.onBatchFailed(now);
        } else if (size == 1 && !retry) {
            outage.onTagFailed(now);
        }
        if (retry || (size == 1 && retryAfter == null)) {
            OrderingKeyQueue queue = delivery.queues.get(0);
            queue.taken = false;
            heapBytes += OrderingKeyQueue.HEAP_BYTES;
            retries.onFailure(queue, now);
        } else {
            release(delivery);
        }
    }

    /** After an exchange has ended, allows the next events of its tags to be delivered. */
    private void release(Delivery delivery) {
        for (OrderingKeyQueue queue : delivery.queues) {
            if (queue.taken) {
                queue.taken = false;
                refill(queue);
                if (queue.events.isEmpty()) {
                    queues.remove(queue.key);
                } else {
                    heapBytes += OrderingKeyQueue.HEAP_BYTES;
                    offer(ready, queue);
                }
            }
        }
    }

    private static void offer(Queue<OrderingKeyQueue> deliverable, OrderingKeyQueue queue) {
        if (!queue.events.isEmpty()) {
            queue.readySeq = queue.events.getFirst().seq;
            deliverable.add(queue);
        }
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
                offer(ready, queue);
            } else {
                append(queue, event);
                if (queue.collecting && queue.events.size() == 1) {
                    offer(continuing, queue);
                }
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
     * Loads a tag's next waiting events from disk, if its queue has no events left in memory and some were evicted
     * earlier to save heap.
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

    /** Returns how many bytes of heap the waiting events of one tag may use when memory is short. */
    private long heapBytesPerQueue() {
        return maxHeapBytes / 2 / Math.max(1, queues.size());
    }

    /**
     * Frees heap if the waiting events exceed their heap limit, by evicting some of them and listing them in a
     * temporary file, the {@link EventQueueOverflowIndex}. Returns false if the disk has no space for that file. The
     * caller must then load no more events from the spool until it has delivered those that are in memory.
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
