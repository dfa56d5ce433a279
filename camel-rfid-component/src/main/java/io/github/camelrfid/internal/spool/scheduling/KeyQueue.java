package io.github.camelrfid.internal.spool.scheduling;

import io.github.camelrfid.internal.spool.storage.StoredEvent;
import java.util.ArrayDeque;
import java.util.Deque;

/** The waiting events of one tag, in order: the first in memory, any others in the {@link OverflowIndex}. */
final class KeyQueue {
    static final int HEAP_BYTES = 160;

    final long key;
    final Deque<StoredEvent> events = new ArrayDeque<>(2);
    boolean overflowed;

    /** Of its first event, in a row. */
    int failures;

    /** When it may be tried again, or when its exchange started. */
    long nanos;

    /** Of its first event, while that may start. */
    long readySeq;

    KeyQueue(long key) {
        this.key = key;
    }
}
