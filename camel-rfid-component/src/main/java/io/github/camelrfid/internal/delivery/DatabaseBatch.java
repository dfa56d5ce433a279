package io.github.camelrfid.internal.delivery;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.delivery.journal.DatabaseEvent;
import io.github.camelrfid.internal.reader.TagDatabase;
import java.util.IdentityHashMap;
import java.util.List;

/** The events that some records of a tag database made, and how far they and the records' removal have come. */
final class DatabaseBatch {
    private final List<DatabaseEvent> events;
    private final long generation;
    /** For each count of safe events, how many records need no more than those. */
    private final int[] removableCounts;

    private List<TagDatabase.StoredRecord> records;
    private int acknowledgedCount;
    private int removedCount;

    /** The records are those that are still in the reader, as it was in that epoch. */
    DatabaseBatch(List<DatabaseEvent> events, List<TagDatabase.StoredRecord> records, long generation) {
        this.events = events;
        this.records = records;
        this.generation = generation;
        this.removableCounts = new int[events.size() + 1];
        IdentityHashMap<TagRead, Integer> places = new IdentityHashMap<>();
        for (int i = 0; i < records.size(); i++) {
            places.put(records.get(i).read(), i);
        }
        for (int i = 0; i < events.size(); i++) {
            // A round or a presence event may stand for any of the records.
            if (events.get(i).event() instanceof TagEvent event && event.type() == EventType.READ) {
                removableCounts[i] = places.getOrDefault(event.read(), 0);
            }
        }
        removableCounts[events.size()] = records.size();
    }

    List<DatabaseEvent> unacknowledged() {
        return events.subList(acknowledgedCount, events.size());
    }

    void acknowledge(int more) {
        acknowledgedCount += more;
    }

    /** The unsafe events that the reader's records cannot bring again. No record ever brings a departure. */
    List<DatabaseEvent> unrecoverableEvents() {
        return unacknowledged().stream()
                .filter(event -> records.isEmpty() || event.event().type() == EventType.DEPARTED)
                .toList();
    }

    /** The records that may go now. A reader that has been away may hold others by now, so then it is none. */
    List<TagDatabase.StoredRecord> takeRemovable(long currentEpoch) {
        if (currentEpoch != generation) {
            forgetRecords();
        }
        int from = Math.min(removedCount, records.size());
        removedCount = Math.max(from, Math.min(removableCounts[acknowledgedCount], records.size()));
        return records.subList(from, removedCount);
    }

    /** Nobody knows which of them the reader still has. Those will be read, and delivered, again. */
    void forgetRecords() {
        records = List.of();
    }
}
