package io.github.camelrfid.internal.delivery.buffer;

import io.github.camelrfid.internal.delivery.journal.FetchedDatabaseReadTracker;
import io.github.camelrfid.internal.delivery.journal.ReaderDatabaseEvent;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Receives the events of {@code source=database}, which come from reads that the reader has stored in its own memory.
 * The sink passes the events on to the route, or to the spool if there is one. Each reader has its own sink. A sink is
 * not thread-safe.
 */
public interface DatabaseEventSink {
    /**
     * Returns the tracker of the reads that the host has fetched, but that may still be in the reader's memory. It
     * includes reads that were fetched before the consumer started.
     */
    FetchedDatabaseReadTracker unremoved();

    /**
     * Blocks until the route has completed the events or, with a spool, until they are on disk.
     *
     * @param cancelled when it returns true, no further exchanges are started
     * @return how many events, counted from the start of the list, were completed or written to disk
     */
    int deliverOrPersist(List<ReaderDatabaseEvent> events, BooleanSupplier cancelled) throws InterruptedException;

    /** Adds events without blocking and regardless of the buffer's limit. */
    void add(List<ReaderDatabaseEvent> events);

    /**
     * Saves the list of reads that were fetched from the reader but may still be in its memory (see
     * {@link #unremoved}). This does nothing if the consumer has no spool.
     */
    default void saveUnremoved() {}
}
