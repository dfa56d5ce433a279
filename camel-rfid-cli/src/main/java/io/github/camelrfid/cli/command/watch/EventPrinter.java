package io.github.camelrfid.cli.command.watch;

import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.RfidEvent;

/** Where {@code watch} shows events. */
interface EventPrinter extends AutoCloseable {
    /** Once this returns, the event counts as delivered. */
    void print(RfidEvent event);

    /** A change of a link's state that was not asked for as an event. */
    default void onLinkChange(LinkEvent event) {}

    /** Called several times a second. */
    default void refresh() {}

    @Override
    default void close() {}
}
