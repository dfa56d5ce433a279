package io.github.camelrfid.internal.presence.store;

import io.github.camelrfid.event.TagEvent;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A change to the presence database that has not been committed yet. */
sealed interface PresenceStoreChange {
    /**
     * A presence event and the tag's state after that event. Both are written in one transaction.
     *
     * @param seq the event's sequence number, which orders the undelivered events
     * @param tag the tag's new state, or null if the tag has departed
     */
    record Transition(long seq, TagEvent event, @Nullable StoredTag tag) implements PresenceStoreChange {}

    /** Records which zones a reader covers. An empty set removes the reader from the presence database. */
    record Coverage(String reader, Set<String> zones) implements PresenceStoreChange {}

    /** The consumer has confirmed an event, so the store no longer needs the event. */
    record Confirmed(long seq) implements PresenceStoreChange {}
}
