package io.github.camelrfid.internal.delivery;

import io.github.camelrfid.event.RfidEvent;

/** The route's end of delivery. No method but {@link #room} is called on an I/O thread or under a link's lock. */
public interface Outlet {
    /** Hears how an exchange ended, once, on any thread. */
    @FunctionalInterface
    interface Completion {
        /** An exchange that an error handler has handled counts as a success. */
        void done(boolean succeeded);
    }

    /** Starts an exchange. It may complete before this returns. It throws nothing, and leaves no interrupt. */
    void deliver(RfidEvent event, Completion completion);

    /** Starts an exchange that may be retried. Its producers record their changes in the journal. */
    default void deliver(RfidEvent event, ChangeJournal journal, Completion completion) {
        deliver(event, completion);
    }

    /** Returns a database's unremoved records from a place that outlasts the consumer, as a route may be restarted. */
    default UnremovedRecords unremovedRecords(String reader, String link) {
        return new UnremovedRecords(reader);
    }

    /** Tells of a failure that belongs to no exchange. */
    void report(Exception failure);

    /** The outbox is no longer full. */
    void room();
}
