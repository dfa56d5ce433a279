package io.github.camelrfid.internal.spool;

import java.util.ArrayDeque;
import java.util.Deque;

/** The waiting events of one tag, in order: the first in memory, any others in the {@link Sidings}. */
final class Lane {
    static final int HEAP_BYTES = 160;

    final long key;
    final Deque<StoredEvent> events = new ArrayDeque<>(2);
    boolean sided;

    /** Of its first event, in a row. */
    int failures;

    /** When it may be tried again, or when its exchange started. */
    long nanos;

    /** Of its first event, while that may start. */
    long readySeq;

    Lane(long key) {
        this.key = key;
    }
}
