package io.github.camelrfid.internal.presence.store;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.presence.TagState;
import java.time.Instant;

/** What the store keeps about a present tag. */
public record StoredTag(TagRead read, String zone, String reader, Instant firstSeen, Instant lastSeen, long readCount) {
    /** Creates the stored form of a tag from the values in its {@code departed} event. */
    public static StoredTag ofDeparture(TagEvent departure) {
        return new StoredTag(
                departure.read(),
                requireNonNull(departure.zone()),
                departure.reader(),
                requireNonNull(departure.firstSeen()),
                requireNonNull(departure.lastSeen()),
                requireNonNull(departure.readCount()));
    }

    public static StoredTag of(TagState state) {
        return new StoredTag(
                state.read(),
                requireNonNull(state.zone()),
                state.reader(),
                state.firstSeen(),
                state.lastSeen(),
                state.readCount());
    }

    /**
     * Converts this tag to a state that a presence tracker can restore. The restored tag's departure timeout runs only
     * while the reader named {@code awaitedReader} is reading.
     */
    public TagState toState(String awaitedReader) {
        return TagState.of(read, zone, awaitedReader, firstSeen, lastSeen, readCount);
    }

    TagEvent toDeparture() {
        return TagEvent.of(read, reader, lastSeen).departed(zone, firstSeen, lastSeen, readCount);
    }
}
