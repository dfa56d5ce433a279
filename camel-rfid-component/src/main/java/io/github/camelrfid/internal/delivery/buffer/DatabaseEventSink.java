package io.github.camelrfid.internal.delivery.buffer;

import io.github.camelrfid.internal.delivery.journal.DatabaseEvent;
import io.github.camelrfid.internal.delivery.journal.UnremovedRecords;
import java.util.List;
import java.util.function.BooleanSupplier;

/** The part of an {@link EventBuffer} that takes the events of one reader's database. One thread at a time may use it. */
public interface DatabaseEventSink {
    /** The records that were read before and may still be in the reader, also from before the consumer started. */
    UnremovedRecords unremoved();

    /**
     * Waits until these events are safe: completed by the route, or on disk.
     *
     * @param cancelled stops it from starting further exchanges
     * @return how many of them, from the first, are safe
     */
    int deliverOrPersist(List<DatabaseEvent> events, BooleanSupplier cancelled) throws InterruptedException;

    /** Takes events without blocking, and drops none. */
    void add(List<DatabaseEvent> events);

    /** Stores the current state of {@link #unremoved}, if the outbox keeps it on disk. */
    default void saveUnremoved() {}
}
