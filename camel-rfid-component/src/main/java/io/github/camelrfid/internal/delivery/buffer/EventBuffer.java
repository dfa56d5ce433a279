package io.github.camelrfid.internal.delivery.buffer;

import io.github.camelrfid.event.RfidEvent;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Holds a consumer's events, in memory or in a spool on disk, and delivers them to the route. */
public interface EventBuffer {
    /**
     * The state of a spool on disk.
     *
     * @param depth the number of stored events. Each read within a round is counted separately
     * @param fault why the spool cannot accept or deliver events, or null if it is healthy
     */
    record SpoolStats(long depth, long bytes, @Nullable String fault) {}

    /** Receives the outcome of each event that was passed to {@link #addConfirmed}. */
    @FunctionalInterface
    interface Confirmation {
        /** Called once for each event, on any thread, and possibly with the buffer's monitor held. */
        void done(RfidEvent event, boolean succeeded);
    }

    /** Adds pushed events without blocking. Events beyond the drop threshold are dropped and reported. */
    void add(List<? extends RfidEvent> events);

    /**
     * Adds the events of a poll without blocking and regardless of the limit. The buffer stays bounded because no poll
     * starts while it is full. This method also has the effect of {@link #releaseQueued}.
     */
    void addPolled(List<? extends RfidEvent> events);

    /**
     * Like {@link #addPolled}, for events that the caller keeps on disk until they are confirmed. An event succeeds
     * when its exchange does or, with a spool, when it is on disk. An event that remains when the buffer closes fails,
     * and is not reported as dropped.
     */
    void addConfirmed(List<? extends RfidEvent> events, Confirmation confirmation);

    /** Returns the sink for the database events of the reader that has this name and link key. */
    DatabaseEventSink databaseSink(String reader, String link);

    /** Returns true while back pressure should be applied to the readers. Does not block. */
    boolean isFull();

    /** Returns the number of events waiting in memory. Each read within a round is counted separately. */
    long depth();

    /** Returns empty unless this buffer is a spool. */
    default Optional<SpoolStats> spoolStats() {
        return Optional.empty();
    }

    /** Returns the number of exchanges that a graceful stop should wait for. */
    int pendingExchanges();

    /**
     * Pauses delivery. An in-memory buffer still delivers the events that are already queued, and holds back events
     * that are pushed later. A spool starts no further exchanges.
     */
    void pause();

    void resume();

    /**
     * Lets a paused in-memory buffer deliver the events that have been queued since {@link #pause}. The buffer stays paused
     * for later events. A spool ignores this call, because it keeps its events for the next start.
     */
    default void releaseQueued() {}

    /**
     * Closes the buffer after waiting up to {@code grace} for pending exchanges, and reports any events that are lost.
     */
    void close(Duration grace);
}
