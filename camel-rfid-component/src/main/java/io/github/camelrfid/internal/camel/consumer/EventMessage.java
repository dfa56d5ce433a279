package io.github.camelrfid.internal.camel.consumer;

import io.github.camelrfid.event.InputEvent;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.internal.camel.Headers;
import io.github.camelrfid.internal.camel.TagIdHeader;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.support.DefaultMessage;
import org.jspecify.annotations.Nullable;

/** A Camel message whose body is an event. Its headers are created lazily, on first access. */
final class EventMessage extends DefaultMessage {
    private final RfidEvent event;

    private EventMessage(CamelContext context, RfidEvent event) {
        super(context);
        this.event = event;
    }

    static Exchange attachTo(Exchange exchange, RfidEvent event) {
        EventMessage message = new EventMessage(exchange.getContext(), event);
        message.setBody(event);
        exchange.setIn(message);
        return exchange;
    }

    @Override
    public long getMessageTimestamp() {
        return event.time().toEpochMilli();
    }

    /**
     * Returns true, so that Camel calls {@link #populateInitialHeaders} when the headers are first accessed. Camel 4.14
     * always makes that call, and ignores this method.
     */
    @Override
    protected boolean isPopulateHeadersSupported() {
        return true;
    }

    @Override
    protected void populateInitialHeaders(Map<String, Object> headers) {
        putHeaders(event, headers);
    }

    static void putHeaders(RfidEvent event, Map<String, Object> headers) {
        headers.put(Headers.EVENT_ID, event.eventId());
        headers.put(Headers.TYPE, event.type().toString());
        headers.put(Headers.TIME, event.time());
        headers.put(Headers.READER, Headers.valueOf(event.reader()));
        headers.put(Headers.BROKER_TYPE, event.type().toString());
        headers.put(Headers.BROKER_READER, Headers.valueOf(event.reader()));
        headers.put(Headers.JMS_MESSAGE_TYPE, Headers.JMS_TEXT);
        if (event instanceof TagEvent tag) {
            headers.put(Headers.TAG_TYPE, tag.tagType().toString());
            TagIdHeader.set(headers, tag.tagId().toString());
            if (tag.tid() != null) {
                TagIdHeader.setTid(headers, tag.tid());
            }
            putIfNotNull(headers, Headers.ANTENNA, tag.antenna());
            putIfNotNull(headers, Headers.RSSI_DBM, tag.rssiDbm());
            putName(headers, Headers.ZONE, tag.zone());
            putName(headers, Headers.FROM_ZONE, tag.fromZone());
        } else if (event instanceof InputEvent input) {
            headers.put(Headers.PIN, input.pin());
            headers.put(Headers.ON, input.on());
        }
    }

    private static void putName(Map<String, Object> headers, String header, @Nullable String name) {
        if (name != null) {
            headers.put(header, Headers.valueOf(name));
        }
    }

    private static void putIfNotNull(Map<String, Object> headers, String name, @Nullable Object value) {
        if (value != null) {
            headers.put(name, value);
        }
    }
}
