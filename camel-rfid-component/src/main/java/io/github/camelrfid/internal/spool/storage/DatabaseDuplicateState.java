package io.github.camelrfid.internal.spool.storage;

import io.github.camelrfid.event.RfidEvent;
import java.util.Map;
import java.util.Set;

/**
 * What the spool stores to recognize duplicates with {@code source=database}. A read stays in the reader's memory until
 * the reader is told to remove it, so it can be fetched twice. This state is committed in the same transaction as the
 * fetched events.
 *
 * @param readAgain the events that may be duplicates of events that the spool has committed earlier
 * @param unremoved for each reader name, the hashes of the committed reads that may still be in that reader's memory
 */
public record DatabaseDuplicateState(Set<RfidEvent> readAgain, Map<String, long[]> unremoved) {
    public static final DatabaseDuplicateState NONE = new DatabaseDuplicateState(Set.of(), Map.of());

    public boolean isEmpty() {
        return readAgain.isEmpty() && unremoved.isEmpty();
    }
}
