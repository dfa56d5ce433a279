package io.github.camelrfid.internal.presence.store;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.presence.TagState;
import java.time.Instant;

/** What the store keeps about a present tag. */
public record StoredTag(TagRead read, String zone, String reader, Instant firstSeen, Instant lastSeen, long readCount) {
    /** Takes the values of a {@code departed} event, which has exactly these fields. */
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
     * Converts this tag to a tracker's state. The tag can depart only after {@code awaitedReader} has failed to read
     * it.
     */
    public TagState toState(String awaitedReader) {
        return TagState.of(read, zone, awaitedReader, firstSeen, lastSeen, readCount);
    }

    TagEvent toDeparture() {
        return TagEvent.of(read, reader, lastSeen).departed(zone, firstSeen, lastSeen, readCount);
    }
}
