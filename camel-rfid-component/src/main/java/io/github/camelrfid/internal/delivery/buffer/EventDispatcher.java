package io.github.camelrfid.internal.delivery.buffer;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.delivery.journal.ChangeJournal;
import io.github.camelrfid.internal.delivery.journal.UnremovedRecords;

/**
 * Passes events and failures from an {@link EventBuffer} to the consumer, so that this layer does not depend on Camel.
 * Only {@link #onCapacityAvailable} may be called on an I/O thread or while a session's monitor is held.
 */
public interface EventDispatcher {
    /** Called once, on any thread, when an exchange ends. */
    @FunctionalInterface
    interface CompletionCallback {
        /** An exchange that an error handler has handled counts as a success. */
        void done(boolean succeeded);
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
     * Returns the list of database records that have been read but may still be in the reader. The list should outlive
     * the consumer, because a route can be restarted.
     */
    default UnremovedRecords unremovedRecords(String reader, String link) {
        return new UnremovedRecords(reader);
    }

    /** Passes a failure that belongs to no exchange to the consumer's exception handler. */
    void reportFailure(Exception failure);

    /** Called when the buffer is no longer full, so that back pressure can end. */
    void onCapacityAvailable();
}
