package io.github.camelrfid.internal.spool.storage;

import io.github.camelrfid.event.RfidEvent;
import java.util.Map;
import java.util.Set;

/**
 * The state of a reader's database records, which is committed in the same transaction as their events.
 *
 * @param readAgain the events created from a record for which the spool has already committed an earlier event
 * @param unremoved for each reader name, the fingerprints of the committed records that may still be in that reader
 */
public record DatabaseRecordState(Set<RfidEvent> readAgain, Map<String, long[]> unremoved) {
    public static final DatabaseRecordState NONE = new DatabaseRecordState(Set.of(), Map.of());

    public boolean isEmpty() {
        return readAgain.isEmpty() && unremoved.isEmpty();
    }
}
