package io.github.camelrfid.internal.presence;

import io.github.camelrfid.internal.heap.HeapLimit;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The part of the heap that tracked tags may use, shared by all presence groups of a component. Without this limit, a
 * small heap would fill before {@code maxTags} is reached, and the process would do nothing but collect garbage.
 */
final class TagHeapBudget {
    /**
     * The part of the heap that tracked tags may not use. It is kept for Camel, queued events and recently departed
     * tags. In a small heap, this reserve is limited to half of the heap.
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

    /** Adds {@code bytes} to the memory that the tracked tags use. A negative value releases memory. */
    void use(long bytes) {
        usedBytes.addAndGet(bytes);
    }

    /**
     * Returns how many undelivered presence events the store in {@code presenceDirectory} may hold. At this limit, the
     * presence group stops accepting reads.
     */
    long maxPendingEvents() {
        return HeapLimit.PENDING_PRESENCE_EVENTS.valueFor(heapBytes);
    }
}
