package io.github.camelrfid.internal.delivery.buffer;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.delivery.journal.ChangeJournal;
import io.github.camelrfid.internal.delivery.journal.FetchedDatabaseReadTracker;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Passes events and failures from an {@link EventBuffer} to the Camel consumer. This interface keeps the buffer free of
 * Camel dependencies. Do not call its methods on an I/O thread or while holding a session's monitor. The one exception
 * is {@link #onCapacityAvailable}.
 */
public interface EventDispatcher extends BufferListener {
    /** Called once, on any thread, when an exchange ends. */
    @FunctionalInterface
    interface CompletionCallback {
        /** Reports whether the exchange succeeded. A failure that an error handler has handled counts as a success. */
        void done(boolean succeeded);

        /**
         * Called instead of {@link #done} if the exchange failed and the route reported that its destination is
         * unavailable, so that other events would fail too.
         */
        default void onOutage(Duration retryAfter) {
            done(false);
        }
    }

    /**
     * Starts an exchange, which may complete before this method returns. This method never throws. It clears the
     * thread's interrupt flag.
     */
    void deliver(RfidEvent event, CompletionCallback completion);

    /**
     * Starts an exchange that may be retried. The route's RFID producers record in the journal each command that
     * changes a tag or reader, so that a retry does not send the command again.
     */
    default void deliver(RfidEvent event, ChangeJournal journal, CompletionCallback completion) {
        deliver(event, completion);
    }

    /**
     * Starts one exchange for several events. The caller must not change the lists afterwards.
     *
     * @param journals each event's journal, or null for an event that is never retried. The list is empty if no event
     *     has a journal
     */
    void deliverBatch(List<RfidEvent> events, List<@Nullable ChangeJournal> journals, CompletionCallback completion);

    /**
     * Returns the tracker of the reads that were fetched from a reader's memory but may not have been removed from it
     * yet. An implementation should return the same tracker after a route restart, so that these reads are recognised
     * if they are fetched again.
     */
    default FetchedDatabaseReadTracker unremovedRecords(String reader, String link) {
        return new FetchedDatabaseReadTracker(reader);
    }
}
