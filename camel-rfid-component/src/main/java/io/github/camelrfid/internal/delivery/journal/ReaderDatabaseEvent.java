package io.github.camelrfid.internal.delivery.journal;

import io.github.camelrfid.event.RfidEvent;
import java.util.List;

/**
 * An event that was created from reads that a reader had stored in its own memory ({@code source=database}).
 *
 * @param records the stored reads from which the event was created. A read event has one, a round event has all that
 *     were fetched together, and a departed event has none
 * @param journal a log of the changes (such as tag writes) that the route has sent for this event, so that a
 *     redelivery does not repeat them. It is kept in memory, and is used only if the consumer has no spool
 */
public record ReaderDatabaseEvent(
        RfidEvent event, List<FetchedDatabaseReadTracker.Entry> records, ChangeJournal journal) {
    /**
     * Returns whether one of this event's reads was fetched before, and is already in the spool as part of another
     * event.
     */
    public boolean isSpooled() {
        return records.stream().anyMatch(FetchedDatabaseReadTracker.Entry::isSpooled);
    }
}
