package io.github.camelrfid.cli.command.watch;

import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.RfidEvent;

/** Prints the events of the {@code watch} command in one output format. */
interface EventPrinter extends AutoCloseable {
    /** Prints an event. When this method returns, the event counts as delivered. */
    void print(RfidEvent event);

    /**
     * Updates the connection state that the printer shows for a reader. It must not print the event, because the user
     * has not asked for link events. If the URI enables {@code linkEvents}, link events go to {@link #print} instead.
     */
    default void onLinkChange(LinkEvent event) {}

    /** Updates the display. Called several times per second. */
    default void refresh() {}

    @Override
    default void close() {}
}
