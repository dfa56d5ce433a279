package io.github.camelrfid.internal.presence;

import io.github.camelrfid.internal.heap.HeapLimit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The part of the heap that tracked tags may use, shared by all presence groups of a component. Without this limit, a
 * small heap would fill before {@code maxTags} is reached, and the process would do nothing but collect garbage.
 */
final class TagHeapBudget {
    /**
     * The heap that is kept free for Camel, queued events and recently departed tags. At most half of the heap is kept
     * free.
     */
    private static final long RESERVED_BYTES = 48L << 20;

    private final long heapBytes;
    private final AtomicLong usedBytes = new AtomicLong();

    TagHeapBudget(long heapBytes) {
        this.heapBytes = heapBytes;
    }

    long totalBytes() {
        return heapBytes - Math.min(RESERVED_BYTES, heapBytes / 2);
    }

    long freeBytes() {
        return totalBytes() - usedBytes.get();
    }

    /** Records that the groups use this many more bytes, or fewer if the number is negative. */
    void use(long bytes) {
        usedBytes.addAndGet(bytes);
    }

    /**
     * Returns how many undelivered events may wait in a {@code presenceDirectory} before its group stops taking reads.
     */
    long maxPendingEvents() {
        return HeapLimit.PENDING_PRESENCE_EVENTS.valueFor(heapBytes);
    }
}
