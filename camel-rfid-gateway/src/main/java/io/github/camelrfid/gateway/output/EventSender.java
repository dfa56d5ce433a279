package io.github.camelrfid.gateway.output;

import io.github.camelrfid.event.RfidEvent;
import java.util.List;

/** Sends events to one kind of destination. All methods are called on the output's own thread, and may block. */
interface EventSender {

    /**
     * Connects to the destination, unless a working connection exists. This method is called before each batch and
     * while the output is idle, so that a wrong address or password is reported even before there is an event to send.
     */
    default void connect() throws Exception {}

    /**
     * Sends the events, and waits until each of them is safely at the destination or has been refused. A sender may
     * store a refused event for {@code rfid replay} instead of throwing. Any exception other than the one below means
     * that the destination is unavailable.
     *
     * @return the number of events that the destination has accepted
     * @throws EventRefusedException if the destination works but refuses an event, and the sender has not stored that
     *     event
     */
    int send(List<RfidEvent> events) throws Exception;

    /** Returns the number of events that the destination has refused, and that are stored for {@code rfid replay}. */
    default long setAsideCount() throws Exception {
        return 0;
    }

    default void close() throws Exception {}
}
