package io.github.camelrfid.internal.delivery.buffer;

import io.github.camelrfid.event.RfidEvent;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Holds a consumer's events until its route has taken them. */
public interface EventBuffer {
    /**
     * What a spool has on disk.
     *
     * @param depth its events, of which a round counts as its reads
     * @param fault why it takes or delivers none
     */
    record SpoolStats(long depth, long bytes, @Nullable String fault) {}

    /** Takes pushed events without blocking. Far past its limit it drops them, and reports that. */
    void add(List<? extends RfidEvent> events);

    /** Takes the events of a poll without blocking, and drops none: no poll begins while it is full. */
    void addPolled(List<? extends RfidEvent> events);

    /** Returns the part that takes events from the database of the reader with this name on this link. */
    DatabaseEventSink databaseSink(String reader, String link);

    /** Whether readers should be held back. It takes no lock that is held for long. */
    boolean isFull();

    /** The events that wait in memory. A round counts as its reads. */
    long depth();

    /** Only a spool has this. */
    default Optional<SpoolStats> spoolStats() {
        return Optional.empty();
    }

    /** The exchanges that a graceful stop should wait for. */
    int pendingExchanges();

    /** Hands over what it has taken so far, and keeps what is pushed later. */
    void pause();

    void resume();

    /** Goes on handing over for at most so long, then reports what is lost. */
    void close(Duration grace);
}
