package io.github.camelrfid.internal.delivery.buffer;

import io.github.camelrfid.internal.delivery.journal.DatabaseEvent;
import io.github.camelrfid.internal.delivery.journal.UnremovedRecordTracker;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Accepts the events that {@code source=database} creates from the reads in a reader's own memory, and passes them to
 * an {@link EventBuffer}'s route or spool. Each reader has its own sink. A sink is not thread-safe.
 */
public interface DatabaseEventSink {
    /**
     * Returns the stored reads that have been fetched from the reader but may not have been removed from it. The list
     * includes those that were fetched before the consumer started.
     */
    UnremovedRecordTracker unremoved();

    /**
     * Blocks until the route has completed the events or, with a spool, until they are on disk.
     *
     * @param cancelled when it returns true, no further exchanges are started
     * @return how many events, counted from the start of the list, were completed or written to disk
     */
    int deliverOrPersist(List<DatabaseEvent> events, BooleanSupplier cancelled) throws InterruptedException;

    /** Adds events without blocking and regardless of the buffer's limit. */
    void add(List<DatabaseEvent> events);

    /**
     * Saves the list of reads that were fetched from the reader but may still be in its memory (see
     * {@link #unremoved}). This does nothing if the consumer has no spool.
     */
    default void saveUnremoved() {}
}
