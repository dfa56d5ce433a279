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

    /**
     * Adds the events of pushed reads without blocking. Once {@link QueueLimits#dropThreshold} events are waiting (more
     * for a spool), further events are dropped and reported.
     */
    void add(List<? extends RfidEvent> events);

    /**
     * Adds the events of a poll without blocking and regardless of the size limit. The buffer stays bounded, because no
     * poll starts while it is full. If an in-memory buffer is paused, it still delivers these events and all events
     * that were queued before them.
     */
    void addPolled(List<? extends RfidEvent> events);

    /**
     * Adds events without blocking and regardless of the size limit, and tells {@code confirmation} whether each event
     * succeeded. An event succeeds when its exchange succeeds or, with a spool, when the spool has written it. The
     * caller keeps each event on disk until then. An event that is still waiting when the buffer closes is therefore
     * reported as failed, and not as dropped.
     */
    void addConfirmed(List<? extends RfidEvent> events, Confirmation confirmation);

    /** Returns the sink for the events that {@code source=database} fetches from the memory of one reader. */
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
     * Pauses delivery. An in-memory buffer still delivers the events that are already queued, but events that are
     * pushed later stay in the queue. A spool starts no further exchanges.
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
