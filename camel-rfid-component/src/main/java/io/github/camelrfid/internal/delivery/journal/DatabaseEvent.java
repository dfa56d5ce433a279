package io.github.camelrfid.internal.delivery.journal;

import io.github.camelrfid.event.RfidEvent;
import java.util.List;

/**
 * An event that was created from reads that a reader had stored in its own memory ({@code source=database}).
 *
 * @param records the stored reads behind the event: one for a read event, all that were fetched together for a round
 *     event, and none for a departed event
 * @param journal remembers the route's tag and reader writes for this event in memory, if the consumer has no spool
 */
public record DatabaseEvent(RfidEvent event, List<UnremovedRecords.Entry> records, ChangeJournal journal) {
    /** Returns whether the spool already holds an earlier event that was created from one of the same stored reads. */
    public boolean isSpooled() {
        return records.stream().anyMatch(UnremovedRecords.Entry::isSpooled);
    }
}
