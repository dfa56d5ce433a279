package io.github.camelrfid.cli.command.watch;

import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.RfidEvent;

/** Prints the events of the {@code watch} command in one output format. */
interface EventPrinter extends AutoCloseable {
    /** Prints an event. When this method returns, the event counts as delivered. */
    void print(RfidEvent event);

    /**
     * Receives a linkUp or linkDown event that must not be printed, because the URI does not enable {@code linkEvents}.
     * A printer can still use the event to show whether the reader is connected.
     */
    default void onLinkChange(LinkEvent event) {}

    /** Updates the display. Called several times per second. */
    default void refresh() {}

    @Override
    default void close() {}
}
