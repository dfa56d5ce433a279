package io.github.camelrfid.internal.delivery.buffer;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.delivery.journal.ChangeJournal;
import io.github.camelrfid.internal.delivery.journal.UnremovedRecords;

/** The route's end of delivery. No method but {@link #onCapacityAvailable} is called on an I/O thread or under a link's lock. */
public interface EventDispatcher {
    /** Hears how an exchange ended, once, on any thread. */
    @FunctionalInterface
    interface CompletionCallback {
        /** An exchange that an error handler has handled counts as a success. */
        void done(boolean succeeded);
    }

    /** Starts an exchange. It may complete before this returns. It throws nothing, and leaves no interrupt. */
    void deliver(RfidEvent event, CompletionCallback completion);

    /** Starts an exchange that may be retried. Its producers record their changes in the journal. */
    default void deliver(RfidEvent event, ChangeJournal journal, CompletionCallback completion) {
        deliver(event, completion);
    }

    /** Returns a database's unremoved records from a place that outlasts the consumer, as a route may be restarted. */
    default UnremovedRecords unremovedRecords(String reader, String link) {
        return new UnremovedRecords(reader);
    }

    /** Tells of a failure that belongs to no exchange. */
    void reportFailure(Exception failure);

    /** The outbox is no longer full. */
    void onCapacityAvailable();
}
