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
     * Adds the events of pushed reads without blocking. New events are dropped and reported once
     * {@link QueueLimits#dropThreshold} events are waiting. A buffer that writes to disk accepts an extra burst of
     * events above that threshold.
     */
    void add(List<? extends RfidEvent> events);

    /**
     * Adds the events of a poll without blocking, even if the buffer is full. The buffer cannot grow without limit,
     * because no new poll starts while it is full.
     *
     * <p>A poll that was already running can finish after {@link #pause}. An in-memory buffer then still delivers the
     * poll's events and all earlier ones. If it held them back, they would be lost when the consumer stops.
     */
    void addPolled(List<? extends RfidEvent> events);

    /**
     * Adds events that the caller keeps on disk until they are confirmed. This method does not block, and ignores the
     * size limit.
     *
     * <p>An event is confirmed as successful when its exchange succeeds, or when a spool has written the event. If the
     * buffer closes first, {@code confirmation} is told that the event has failed. The event is not reported as
     * dropped, because the caller still has it.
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
     * Pauses delivery when the consumer is suspended. A spool starts no further exchanges. An in-memory buffer first
     * delivers the events that it already holds, but does not deliver reads that are pushed after this call.
     */
    void pause();

    void resume();

    /**
     * Lets a paused in-memory buffer deliver the events that it holds now. The buffer stays paused for events that are
     * pushed later. A spool ignores this call, because it keeps its events on disk for the next start.
     */
    default void releaseQueued() {}

    /**
     * Closes the buffer after waiting up to {@code grace} for pending exchanges, and reports any events that are lost.
     */
    void close(Duration grace);
}
