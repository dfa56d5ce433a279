package io.github.camelrfid.internal.delivery;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.delivery.journal.ReaderDatabaseEvent;
import io.github.camelrfid.internal.reader.TagDatabase;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * One batch of reads that were fetched from a reader's own memory (its tag database), and the events created from those
 * reads. This class tracks which events the route has completed or the spool has stored. From that, it determines which
 * reads may be deleted from the reader.
 */
final class ReaderDatabaseBatch {
    private final List<ReaderDatabaseEvent> events;
    private final long generation;
    /**
     * Element {@code n} is the number of stored reads that may be removed from the reader once the first {@code n}
     * events have been delivered.
     */
    private final int[] removableCounts;

    private List<TagDatabase.StoredRecord> records;
    private int acknowledgedCount;
    private int removedCount;

    /**
     * Creates a batch.
     *
     * @param records the reads from which the events were created, or an empty list if the reader has already removed
     *     them from its memory
     * @param generation identifies the connection on which the reads were fetched; the value changes at each reconnect
     */
    ReaderDatabaseBatch(List<ReaderDatabaseEvent> events, List<TagDatabase.StoredRecord> records, long generation) {
        this.events = events;
        this.records = records;
        this.generation = generation;
        this.removableCounts = new int[events.size() + 1];
        IdentityHashMap<TagRead, Integer> recordIndexes = new IdentityHashMap<>();
        for (int i = 0; i < records.size(); i++) {
            recordIndexes.put(records.get(i).read(), i);
        }
        for (int i = 0; i < events.size(); i++) {
            // Count the stored reads that may be deleted from the reader while event i is the first undelivered event.
            // If event i is a read event, these are all stored reads before its own. For a round or presence event the
            // count stays 0, because such an event can depend on any read of the batch.
            if (events.get(i).event() instanceof TagEvent event && event.type() == EventType.READ) {
                removableCounts[i] = recordIndexes.getOrDefault(event.read(), 0);
            }
        }
        removableCounts[events.size()] = records.size();
    }

    List<ReaderDatabaseEvent> unacknowledged() {
        return events.subList(acknowledgedCount, events.size());
    }

    void acknowledge(int count) {
        acknowledgedCount += count;
    }

    /**
     * Returns the undelivered events that a new fetch from the reader could not create again. Normally these are only
     * the {@code departed} events, because all other events come from reads that the reader still stores. If the reader
     * may no longer store this batch's reads, the result is all undelivered events.
     */
    List<ReaderDatabaseEvent> unrecoverableEvents() {
        return unacknowledged().stream()
                .filter(event -> records.isEmpty() || event.event().type() == EventType.DEPARTED)
                .toList();
    }

    /**
     * Returns the stored reads whose events have been delivered since the last call, and which may now be removed from
     * the reader. Returns none after a reconnect, because the reader's stored reads may have changed in the meantime.
     */
    List<TagDatabase.StoredRecord> takeRemovable(long currentGeneration) {
        if (currentGeneration != generation) {
            forgetRecords();
        }
        int from = Math.min(removedCount, records.size());
        removedCount = Math.max(from, Math.min(removableCounts[acknowledgedCount], records.size()));
        return records.subList(from, removedCount);
    }

    /**
     * Stops this batch from deleting its reads from the reader's memory. Call this when it is unknown which reads the
     * reader still stores, for example after a reconnect. Any reads that remain in the reader are fetched and delivered
     * again later.
     */
    void forgetRecords() {
        records = List.of();
    }
}
