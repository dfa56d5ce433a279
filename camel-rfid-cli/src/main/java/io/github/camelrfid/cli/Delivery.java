package io.github.camelrfid.cli;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.RfidEvent;
import org.apache.camel.Exchange;
import org.apache.camel.InvalidPayloadException;
import org.apache.camel.Processor;
import org.jspecify.annotations.Nullable;

/** The route of {@code watch}. What it has not shown it rolls back, so that a tag database or a spool keeps it. */
final class Delivery implements Processor {
    private final View view;
    private final boolean showsLinkEvents;
    private final Stop stop;
    private long left;
    private volatile Console.@Nullable Closed closed;
    private volatile boolean heard;
    private volatile boolean lost;

    Delivery(View view, long count, boolean showsLinkEvents, Stop stop) {
        this.view = view;
        this.left = count;
        this.showsLinkEvents = showsLinkEvents;
        this.stop = stop;
    }

    @Override
    public synchronized void process(Exchange exchange) throws InvalidPayloadException {
        RfidEvent event = exchange.getMessage().getMandatoryBody(RfidEvent.class);
        lost |= event.type() == EventType.LINK_DOWN;
        heard |= event.type() != EventType.LINK_DOWN;
        if (event instanceof LinkEvent link && !showsLinkEvents) {
            view.note(link);
        } else if (left == 0 || !shown(event)) {
            exchange.setRollbackOnly(true);
        }
        if (left == 0) {
            stop.request();
        }
    }

    private boolean shown(RfidEvent event) {
        try {
            view.show(event);
            left--;
            return true;
        } catch (Console.Closed e) {
            closed = e;
            left = 0;
            return false;
        }
    }

    void throwIfClosed() {
        Console.Closed failure = closed;
        if (failure != null) {
            throw failure;
        }
    }

    boolean hasHeard() {
        return heard;
    }

    /** Whether a link was down, and nothing else is known. */
    boolean onlyOutage() {
        return lost && !heard;
    }
}
