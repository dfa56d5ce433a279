package io.github.camelrfid.internal.delivery.journal;

import io.github.camelrfid.event.RfidEvent;
import java.util.List;

/**
 * An event that was created from records in a reader's database.
 *
 * @param records the records from which the event was created: one for a read, the whole batch for a round, and none
 *     for a departure
 * @param journal the in-memory change journal, which is used when the consumer has no spool
 */
public record DatabaseEvent(RfidEvent event, List<UnremovedRecords.Entry> records, ChangeJournal journal) {
    /** Whether a spool has already committed an event for one of the records. */
    public boolean isSpooled() {
        return records.stream().anyMatch(UnremovedRecords.Entry::isSpooled);
    }
}
