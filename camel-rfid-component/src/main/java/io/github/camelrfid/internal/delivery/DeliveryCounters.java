package io.github.camelrfid.internal.delivery;

import java.util.concurrent.atomic.LongAdder;

/** What became of a consumer's reads since it started. Any thread may read it. */
public final class DeliveryCounters {
    final LongAdder reads = new LongAdder();
    final LongAdder filtered = new LongAdder();
    final LongAdder dropped = new LongAdder();

    /** Before the filters. */
    public long reads() {
        return reads.sum();
    }

    public long filtered() {
        return filtered.sum();
    }

    public long dropped() {
        return dropped.sum();
    }
}
