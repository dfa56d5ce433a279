package io.github.camelrfid.internal.delivery.journal;

import io.github.camelrfid.event.RfidEvent;
import java.util.List;

/**
 * An event from a reader's database.
 *
 * @param records the records that the event stands for: one for a read, all of its batch for a round, none for a departure
 * @param journal serves an outbox that has no journal on disk
 */
public record DatabaseEvent(RfidEvent event, List<UnremovedRecords.Entry> records, ChangeJournal journal) {
    /** Whether a spool has already committed an event for one of the records. */
    public boolean isSpooled() {
        return records.stream().anyMatch(UnremovedRecords.Entry::isSpooled);
    }
}
