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
 * Buffers the inventory rounds of all readers, and releases them in event time order. Each instance receives only the
 * part of a round that belongs to its partition, called a slice (see {@link InventoryRoundPartitioner}). Sorting is
 * needed because one reader's rounds can be delayed. A tag that has moved to that reader would otherwise be reported as
 * departed before the delayed rounds arrive.
 */
final class EventTimeSorter {
    static final String WAITING_SLICES_STORE = "waiting-slices";
    static final String READER_TIMES_STORE = "reader-times";

    /**
     * How long to wait for more inventory rounds from a reader whose link is down. Such a reader produces no new
     * rounds, but its last rounds may still be in the gateway's spool when its linkDown event arrives, so a short wait
     * is needed.
     */
    private static final long WAIT_WHEN_DOWN_MILLIS = 15_000;

    private record WaitingSlice(long number, TagRound slice, long sinceMillis) {}

    /**
     * How far one reader's events have progressed.
     *
     * @param reachedMillis the event time of the reader's latest inventory round
     * @param downMillis the event time of the reader's latest linkDown event
     * @param receivedMillis the local time at which the last round or linkDown event was received
     */
    private record ReaderProgress(long reachedMillis, long downMillis, long receivedMillis) {}

    private final KeyValueStore<Long, String> waitingStore;
    private final KeyValueStore<String, Long> reachedStore;
    private final long maxWaitMillis;
    private final Map<String, Deque<WaitingSlice>> queues = new HashMap<>();
    private final Map<String, ReaderProgress> progressByReader = new HashMap<>();
    private long nextNumber;

    /**
     * Restores the buffered inventory rounds and each reader's latest event time from the state stores. All timeouts
     * restart at {@code nowMillis}.
     */
    EventTimeSorter(
            KeyValueStore<Long, String> waitingStore,
            KeyValueStore<String, Long> reachedStore,
            Duration maxWait,
            long nowMillis) {
        this.waitingStore = waitingStore;
        this.reachedStore = reachedStore;
        this.maxWaitMillis = maxWait.toMillis();
        try (KeyValueIterator<Long, String> slices = waitingStore.all();
                KeyValueIterator<String, Long> readers = reachedStore.all()) {
            slices.forEachRemaining(
                    slice -> queue(new WaitingSlice(slice.key, TagRound.fromJson(slice.value), nowMillis)));
            readers.forEachRemaining(reader ->
                    progressByReader.put(reader.key, new ReaderProgress(reader.value, Long.MIN_VALUE, nowMillis)));
        }
    }

    /**
     * Takes one event as JSON: either a linkDown event, or the reads of an inventory round that belong to this Kafka
     * partition. The reads are buffered until they are due.
     */
    void add(String json, long nowMillis) {
        RfidEvent event = RfidEvent.fromJson(json);
        long millis = event.time().toEpochMilli();
        ReaderProgress before = progressByReader.get(event.reader());
        if (event instanceof TagRound slice) {
            waitingStore.put(nextNumber, json);
            queue(new WaitingSlice(nextNumber, slice, nowMillis));
            reachedStore.put(slice.reader(), millis);
            progressByReader.put(
                    slice.reader(),
                    new ReaderProgress(millis, before == null ? Long.MIN_VALUE : before.downMillis(), nowMillis));
        } else if (before != null) {
            progressByReader.put(event.reader(), new ReaderProgress(before.reachedMillis(), millis, nowMillis));
        }
    }

    /**
     * Removes and returns the inventory rounds that are due, oldest first. A round is due when all readers have reached
     * its event time, or when it has waited for {@code maxWait}.
     */
    List<TagRound> takeDue(long nowMillis) {
        giveUpOnSilentReaders(nowMillis);
        long reachedByAll = progressByReader.values().stream()
                .mapToLong(ReaderProgress::reachedMillis)
                .min()
                .orElse(Long.MAX_VALUE);
        Predicate<WaitingSlice> isDue = waiting -> waiting.slice().time().toEpochMilli() <= reachedByAll
                || nowMillis - waiting.sinceMillis() >= maxWaitMillis;
        List<TagRound> due = new ArrayList<>();
        for (Deque<WaitingSlice> queue : queues.values()) {
            while (!queue.isEmpty() && isDue.test(queue.getFirst())) {
                WaitingSlice first = queue.removeFirst();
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
        progressByReader.forEach((reader, progress) -> {
            boolean down = progress.downMillis() >= progress.reachedMillis();
            if (nowMillis - progress.receivedMillis()
                    >= (down ? Math.min(WAIT_WHEN_DOWN_MILLIS, maxWaitMillis) : maxWaitMillis)) {
                silent.add(reader);
            }
        });
        silent.forEach(progressByReader::remove);
        silent.forEach(reachedStore::delete);
    }

    private void queue(WaitingSlice waiting) {
        queues.computeIfAbsent(waiting.slice().reader(), reader -> new ArrayDeque<>())
                .addLast(waiting);
        nextNumber = waiting.number() + 1;
    }
}
