package io.github.camelrfid.internal.spool.storage;

import io.github.camelrfid.event.RfidEvent;
import java.util.Map;
import java.util.Set;

/**
 * The data with which the spool recognizes a read that {@code source=database} fetches twice from a reader's memory. It
 * is committed in the same transaction as the events of the fetched reads.
 *
 * @param readAgain the events whose reads the spool has already committed once
 * @param unremoved for each reader name, the hashes of the committed reads that may still be stored in that reader
 */
public record RefetchedReadState(Set<RfidEvent> readAgain, Map<String, long[]> unremoved) {
    public static final RefetchedReadState NONE = new RefetchedReadState(Set.of(), Map.of());

    public boolean isEmpty() {
        return readAgain.isEmpty() && unremoved.isEmpty();
    }
}
