package io.github.camelrfid.internal.presence;

import java.util.concurrent.atomic.AtomicLong;

/**
 * The number of tags that the heap can hold, shared by all presence groups of a component. Without this limit, a small
 * heap would fill before {@code maxTags} is reached, and the process would do nothing but collect garbage.
 */
final class TagBudget {
    /** A tracked tag, its event while that is queued, and a share of the free space that the garbage collector needs. */
    private static final int HEAP_BYTES_PER_TAG = 1000;

    private static final long MAX_PENDING_EVENTS = 100_000;

    private final long limit;
    private final AtomicLong used = new AtomicLong();

    TagBudget(long heapBytes) {
        this.limit = heapBytes / HEAP_BYTES_PER_TAG;
    }

    long limit() {
        return limit;
    }

    long available() {
        return limit - used.get();
    }

    /** Records that the groups track this many more tags, or fewer if the number is negative. */
    void add(long tags) {
        used.addAndGet(tags);
    }

    /** Returns the number of unconfirmed events at which a group with a store stops taking reads. */
    long maxPendingEvents() {
        return Math.min(MAX_PENDING_EVENTS, limit / 4);
    }
}
