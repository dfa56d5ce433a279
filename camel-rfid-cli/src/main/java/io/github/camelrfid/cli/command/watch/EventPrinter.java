package io.github.camelrfid.cli.command.watch;

import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.RfidEvent;

/** Prints the events of the {@code watch} command in one output format. */
interface EventPrinter extends AutoCloseable {
    /** Prints an event. When this method returns, the event counts as delivered. */
    void print(RfidEvent event);

    /**
     * Tells the printer that a reader has connected or disconnected, so that it can show the connection state. This
     * method is called instead of {@link #print} if the URI does not enable {@code linkEvents}, so it must not print
     * the event itself.
     */
    default void onLinkChange(LinkEvent event) {}

    /** Updates the display. Called several times per second. */
    default void refresh() {}

    @Override
    default void close() {}
}
