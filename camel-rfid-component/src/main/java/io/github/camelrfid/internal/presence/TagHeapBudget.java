package io.github.camelrfid.internal.presence;

import io.github.camelrfid.internal.heap.HeapLimit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The part of the heap that tracked tags may use, shared by all presence groups of a component. Without this limit, a
 * small heap would fill before {@code maxTags} is reached, and the process would do nothing but collect garbage.
 */
final class TagHeapBudget {
    /**
     * The heap that is reserved for Camel, queued events and recently departed tags. If this is more than half of the
     * heap, only half of the heap is reserved.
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
     * Returns the limit on undelivered events in a {@code presenceDirectory}. At this limit, the presence group stops
     * accepting reads.
     */
    long maxPendingEvents() {
        return HeapLimit.PENDING_PRESENCE_EVENTS.valueFor(heapBytes);
    }
}
