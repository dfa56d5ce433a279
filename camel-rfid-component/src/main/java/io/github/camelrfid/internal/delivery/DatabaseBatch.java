package io.github.camelrfid.internal.delivery;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.delivery.journal.DatabaseEvent;
import io.github.camelrfid.internal.reader.TagDatabase;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * One batch of records from a reader's tag database, and the events created from them. Tracks which events are
 * acknowledged (completed by the route or written to the spool), and therefore which records may be removed from the
 * reader.
 */
final class DatabaseBatch {
    private final List<DatabaseEvent> events;
    private final long generation;
    /**
     * Element {@code n} is the number of records that may be removed once the first {@code n} events are acknowledged.
     */
    private final int[] removableCounts;

    private List<TagDatabase.StoredRecord> records;
    private int acknowledgedCount;
    private int removedCount;

    /**
     * Creates a batch.
     *
     * @param records the records of these events that are still in the reader
     * @param generation identifies the connection on which the records were read; the value changes at each reconnect
     */
    DatabaseBatch(List<DatabaseEvent> events, List<TagDatabase.StoredRecord> records, long generation) {
        this.events = events;
        this.records = records;
        this.generation = generation;
        this.removableCounts = new int[events.size() + 1];
        IdentityHashMap<TagRead, Integer> recordIndexes = new IdentityHashMap<>();
        for (int i = 0; i < records.size(); i++) {
            recordIndexes.put(records.get(i).read(), i);
        }
        for (int i = 0; i < events.size(); i++) {
            // A read event comes from one record, so the records before that record may be removed while the event is
            // unacknowledged. A round or presence event can depend on any record of the batch, so its count stays 0.
            if (events.get(i).event() instanceof TagEvent event && event.type() == EventType.READ) {
                removableCounts[i] = recordIndexes.getOrDefault(event.read(), 0);
            }
        }
        removableCounts[events.size()] = records.size();
    }

    List<DatabaseEvent> unacknowledged() {
        return events.subList(acknowledgedCount, events.size());
    }

    void acknowledge(int count) {
        acknowledgedCount += count;
    }

    /**
     * Returns the unacknowledged events that reading the database again may not recreate: all of them if the batch has
     * no records in the reader, and otherwise the departures, which do not come from a record.
     */
    List<DatabaseEvent> unrecoverableEvents() {
        return unacknowledged().stream()
                .filter(event -> records.isEmpty() || event.event().type() == EventType.DEPARTED)
                .toList();
    }

    /**
     * Returns the records that have become removable since the last call. Returns none after a reconnect, because the
     * reader's database may have changed in the meantime.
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
     * Stops this batch from removing records, because it is unknown which of them the reader still holds. Any that
     * remain are read and delivered again.
     */
    void forgetRecords() {
        records = List.of();
    }
}
