package io.github.camelrfid.internal.delivery.buffer;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.delivery.journal.ChangeJournal;
import io.github.camelrfid.internal.delivery.journal.UnremovedRecords;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Passes events and failures from an {@link EventBuffer} to the consumer, so that this layer does not depend on Camel.
 * Only {@link #onCapacityAvailable} may be called on an I/O thread or while a session's monitor is held.
 */
public interface EventDispatcher extends BufferListener {
    /** Called once, on any thread, when an exchange ends. */
    @FunctionalInterface
    interface CompletionCallback {
        /** An exchange that an error handler has handled counts as a success. */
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
     * Starts an exchange, which may complete before this method returns. Never throws, and clears the thread's
     * interrupt flag.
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
     * Returns the list of reads that have been fetched from a reader's tag database (its own memory), but may not have
     * been removed there. The list should outlive the consumer, because a route can be restarted.
     */
    default UnremovedRecords unremovedRecords(String reader, String link) {
        return new UnremovedRecords(reader);
    }
}
