package io.github.camelrfid.internal.camel.consumer;

import io.github.camelrfid.event.InputEvent;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.internal.camel.HeaderNames;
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
        headers.put(HeaderNames.EVENT_ID, event.eventId());
        headers.put(HeaderNames.TYPE, event.type().toString());
        headers.put(HeaderNames.TIME, event.time());
        headers.put(HeaderNames.READER, HeaderNames.valueOf(event.reader()));
        headers.put(HeaderNames.BROKER_TYPE, event.type().toString());
        headers.put(HeaderNames.BROKER_READER, HeaderNames.valueOf(event.reader()));
        headers.put(HeaderNames.JMS_MESSAGE_TYPE, HeaderNames.JMS_TEXT);
        if (event instanceof TagEvent tag) {
            headers.put(HeaderNames.TAG_TYPE, tag.tagType().toString());
            TagIdHeader.set(headers, tag.tagId().toString());
            if (tag.tid() != null) {
                TagIdHeader.setTid(headers, tag.tid());
            }
            putIfNotNull(headers, HeaderNames.ANTENNA, tag.antenna());
            putIfNotNull(headers, HeaderNames.RSSI_DBM, tag.rssiDbm());
            putName(headers, HeaderNames.ZONE, tag.zone());
            putName(headers, HeaderNames.FROM_ZONE, tag.fromZone());
        } else if (event instanceof InputEvent input) {
            headers.put(HeaderNames.PIN, input.pin());
            headers.put(HeaderNames.ON, input.on());
        }
    }

    private static void putName(Map<String, Object> headers, String header, @Nullable String name) {
        if (name != null) {
            headers.put(header, HeaderNames.valueOf(name));
        }
    }

    private static void putIfNotNull(Map<String, Object> headers, String name, @Nullable Object value) {
        if (value != null) {
            headers.put(name, value);
        }
    }
}
