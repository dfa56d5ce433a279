package io.github.camelrfid.internal.spool.scheduling;

import io.github.camelrfid.internal.spool.storage.StoredEvent;
import java.util.ArrayList;
import java.util.List;

/** The stored events of one exchange, in order. Without batches, it holds one event. */
public final class Delivery {
    final List<StoredEvent> events = new ArrayList<>(1);

    /** For each event, the queue that it came from. */
    final List<OrderingKeyQueue> queues = new ArrayList<>(1);

    long heapBytes;

    /**
     * How many batches had failed in total when this exchange started. The scheduler compares it with the current
     * total, to see whether a batch has failed since.
     */
    long earlierFailedBatches;

    Delivery() {}

    void add(OrderingKeyQueue queue, StoredEvent event) {
        queues.add(queue);
        events.add(event);
        heapBytes += event.heapBytes();
    }

    public List<StoredEvent> events() {
        return events;
    }

    /**
     * Returns true if the first event of this exchange has failed before in an exchange of its own. A failure of a
     * batch with several events does not count.
     */
    boolean isRetry() {
        return queues.get(0).failures > 0;
    }
}
