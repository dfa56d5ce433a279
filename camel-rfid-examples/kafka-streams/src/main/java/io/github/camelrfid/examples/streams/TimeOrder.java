package io.github.camelrfid.examples.streams;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagRound;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Puts the slices of all readers into the order of their times. Without it, a tag that went to a reader whose slices are
 * late would be missed where it was, and depart.
 */
final class TimeOrder {
    static final String WAITING = "waiting-slices";
    static final String REACHED = "reader-times";

    /** A reader whose link is down makes no backlog. But in the spool that news can overtake its last rounds. */
    private static final long WAIT_WHEN_DOWN_MILLIS = 15_000;

    private record Waiting(long number, TagRound slice, long sinceMillis) {}

    /**
     * @param reachedMillis the time of the reader's latest slice
     * @param downMillis the time of its latest linkDown
     * @param heardMillis when either came, by our own clock
     */
    private record Progress(long reachedMillis, long downMillis, long heardMillis) {}

    private final KeyValueStore<Long, String> waitingStore;
    private final KeyValueStore<String, Long> reachedStore;
    private final long maxWaitMillis;
    private final Map<String, Deque<Waiting>> queues = new HashMap<>();
    private final Map<String, Progress> awaited = new HashMap<>();
    private long nextNumber;

    /** Goes on from what the stores hold. Every wait begins anew. */
    TimeOrder(
            KeyValueStore<Long, String> waitingStore,
            KeyValueStore<String, Long> reachedStore,
            Duration maxWait,
            long nowMillis) {
        this.waitingStore = waitingStore;
        this.reachedStore = reachedStore;
        this.maxWaitMillis = maxWait.toMillis();
        try (KeyValueIterator<Long, String> slices = waitingStore.all();
                KeyValueIterator<String, Long> readers = reachedStore.all()) {
            slices.forEachRemaining(slice -> queue(new Waiting(slice.key, TagRound.fromJson(slice.value), nowMillis)));
            readers.forEachRemaining(
                    reader -> awaited.put(reader.key, new Progress(reader.value, Long.MIN_VALUE, nowMillis)));
        }
    }

    /** Takes a slice or a linkDown. */
    void add(String json, long nowMillis) {
        RfidEvent event = RfidEvent.fromJson(json);
        long millis = event.time().toEpochMilli();
        Progress before = awaited.get(event.reader());
        if (event instanceof TagRound slice) {
            waitingStore.put(nextNumber, json);
            queue(new Waiting(nextNumber, slice, nowMillis));
            reachedStore.put(slice.reader(), millis);
            awaited.put(
                    slice.reader(),
                    new Progress(millis, before == null ? Long.MIN_VALUE : before.downMillis(), nowMillis));
        } else if (before != null) {
            awaited.put(event.reader(), new Progress(before.reachedMillis(), millis, nowMillis));
        }
    }

    /** Takes out, oldest first, the slices whose time all readers have reached, and those that have waited too long. */
    List<TagRound> takeDue(long nowMillis) {
        giveUpOnSilentReaders(nowMillis);
        long reachedByAll = awaited.values().stream()
                .mapToLong(Progress::reachedMillis)
                .min()
                .orElse(Long.MAX_VALUE);
        Predicate<Waiting> isDue = waiting -> waiting.slice().time().toEpochMilli() <= reachedByAll
                || nowMillis - waiting.sinceMillis() >= maxWaitMillis;
        List<TagRound> due = new ArrayList<>();
        for (Deque<Waiting> queue : queues.values()) {
            while (!queue.isEmpty() && isDue.test(queue.getFirst())) {
                Waiting first = queue.removeFirst();
                waitingStore.delete(first.number());
                due.add(first.slice());
            }
        }
        queues.values().removeIf(Deque::isEmpty);
        due.sort(Comparator.comparing(TagRound::time));
        return due;
    }

    private void giveUpOnSilentReaders(long nowMillis) {
        List<String> silent = new ArrayList<>();
        awaited.forEach((reader, progress) -> {
            boolean down = progress.downMillis() >= progress.reachedMillis();
            if (nowMillis - progress.heardMillis()
                    >= (down ? Math.min(WAIT_WHEN_DOWN_MILLIS, maxWaitMillis) : maxWaitMillis)) {
                silent.add(reader);
            }
        });
        silent.forEach(awaited::remove);
        silent.forEach(reachedStore::delete);
    }

    private void queue(Waiting waiting) {
        queues.computeIfAbsent(waiting.slice().reader(), reader -> new ArrayDeque<>())
                .addLast(waiting);
        nextNumber = waiting.number() + 1;
    }
}
