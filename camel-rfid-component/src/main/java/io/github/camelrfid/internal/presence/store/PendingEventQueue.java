package io.github.camelrfid.internal.presence.store;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.internal.concurrent.Backoff;
import io.github.camelrfid.internal.concurrent.Deadline;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import io.github.camelrfid.internal.delivery.filter.TagKey;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.BiPredicate;

/**
 * Holds the stored presence events until a consumer confirms their delivery. It is not thread-safe.
 *
 * <p>A tag's next event is offered only after its previous event has been confirmed. Without this rule, two consumers
 * could confirm the two events in reverse order. A crash between the confirmations would then redeliver only the
 * earlier event, and the route would take it for the tag's latest state.
 */
final class PendingEventQueue {
    private record Entry(long seq, TagEvent event) {}

    private record Retry(Deadline due, TagEvent event) {}

    private final boolean identifyByTid;
    private final MonotonicClock clock;
    private final Map<TagKey, Queue<Entry>> byTag = new HashMap<>();
    private final Map<TagKey, Integer> failures = new HashMap<>();
    private final Map<String, List<TagEvent>> readyByReader = new LinkedHashMap<>();
    private final Queue<Retry> retries =
            new PriorityQueue<>((one, other) -> Long.signum(one.due.nanoTime() - other.due.nanoTime()));

    PendingEventQueue(boolean identifyByTid, MonotonicClock clock) {
        this.identifyByTid = identifyByTid;
        this.clock = clock;
    }

    void add(long seq, TagEvent event) {
        Queue<Entry> entries = byTag.computeIfAbsent(keyOf(event), key -> new ArrayDeque<>(1));
        entries.add(new Entry(seq, event));
        if (entries.size() == 1) {
            makeReady(event);
        }
    }

    /**
     * Passes the events that are ready for delivery to {@code deliver}, one list for each reader. {@code deliver}
     * returns false if no consumer can take the list now. The next call of this method then offers that list again.
     */
    void deliverReady(BiPredicate<String, List<TagEvent>> deliver) {
        while (!retries.isEmpty() && retries.element().due.isExpired()) {
            makeReady(retries.remove().event);
        }
        readyByReader.entrySet().removeIf(ready -> deliver.test(ready.getKey(), ready.getValue()));
    }

    /**
     * Removes a delivered event and returns its sequence number. The same tag's next event becomes ready for delivery.
     */
    long confirm(TagEvent event) {
        TagKey key = keyOf(event);
        Queue<Entry> entries = requireNonNull(byTag.get(key));
        long seq = entries.remove().seq;
        failures.remove(key);
        if (entries.isEmpty()) {
            byTag.remove(key);
        } else {
            makeReady(entries.element().event);
        }
        return seq;
    }

    /** Schedules another delivery of a failed event, after a delay that grows with each failure. */
    void retryLater(TagEvent event) {
        int count = failures.merge(keyOf(event), 1, Integer::sum);
        retries.add(new Retry(clock.deadlineAfter(Backoff.delayAfter(count + 1)), event));
    }

    private void makeReady(TagEvent event) {
        readyByReader
                .computeIfAbsent(event.reader(), reader -> new ArrayList<>())
                .add(event);
    }

    private TagKey keyOf(TagEvent event) {
        return TagKey.of(event.read(), identifyByTid);
    }
}
