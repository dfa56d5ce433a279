package io.github.camelrfid.internal.spool;

import io.github.camelrfid.event.RfidEvent;
import java.util.Map;
import java.util.Set;

/**
 * What a commit stores about database records, in the same transaction as their events.
 *
 * @param readAgain the events whose records the spool has committed before
 * @param unremoved for each reader, the fingerprints of the committed records that may still be in it
 */
record RecordNotes(Set<RfidEvent> readAgain, Map<String, long[]> unremoved) {
    static final RecordNotes NONE = new RecordNotes(Set.of(), Map.of());

    boolean isEmpty() {
        return readAgain.isEmpty() && unremoved.isEmpty();
    }
}
