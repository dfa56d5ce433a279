package io.github.camelrfid.internal.delivery.buffer;

import io.github.camelrfid.internal.delivery.journal.DatabaseEvent;
import io.github.camelrfid.internal.delivery.journal.UnremovedRecords;
import java.util.List;
import java.util.function.BooleanSupplier;

/** The part of an {@link EventBuffer} that accepts the events from one reader's database. It is not thread-safe. */
public interface DatabaseEventSink {
    /**
     * Returns the records that have been read and may still be in the reader, including those from before the consumer
     * started.
     */
    UnremovedRecords unremoved();

    /**
     * Blocks until the route has completed the events or, with a spool, until they are on disk.
     *
     * @param cancelled when it returns true, no further exchanges are started
     * @return the number of leading events that were completed or persisted
     */
    int deliverOrPersist(List<DatabaseEvent> events, BooleanSupplier cancelled) throws InterruptedException;

    /** Adds events without blocking and regardless of the buffer's limit. */
    void add(List<DatabaseEvent> events);

    /** Writes the current {@link #unremoved} records to disk, if the buffer is a spool. */
    default void saveUnremoved() {}
}
