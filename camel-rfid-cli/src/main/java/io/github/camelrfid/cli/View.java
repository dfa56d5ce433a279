package io.github.camelrfid.cli;

import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.RfidEvent;

/** Where {@code watch} shows events. */
interface View extends AutoCloseable {
    /** Once this returns, the event counts as delivered. */
    void show(RfidEvent event);

    /** A change of a link's state that was not asked for as an event. */
    default void note(LinkEvent event) {}

    /** Called several times a second. */
    default void refresh() {}

    @Override
    default void close() {}
}
