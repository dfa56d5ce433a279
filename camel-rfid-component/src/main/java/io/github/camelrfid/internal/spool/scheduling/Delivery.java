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
     * The scheduler's count of failed batches at the time when this exchange started. If the count is higher later, a
     * batch has failed in the meantime.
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
     * Returns true if this exchange retries an event that has failed alone in an exchange. Having been part of a failed
     * batch does not count. Only the first event is checked.
     */
    boolean isRetry() {
        return queues.get(0).failures > 0;
    }
}
