package io.github.camelrfid.internal.camel;

import io.github.camelrfid.event.RfidEvent;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.RandomAccess;
import java.util.stream.Collectors;
import org.apache.camel.Exchange;
import org.apache.camel.InvalidPayloadException;
import org.apache.camel.Message;
import org.apache.camel.NoTypeConversionAvailableException;
import org.apache.camel.TypeConverter;

/**
 * The body of an exchange that carries several events: an unmodifiable list, whose text is a JSON array. It has a class
 * of its own so that type converters apply to it, and not to other lists.
 */
public final class EventBatch extends AbstractList<RfidEvent> implements RandomAccess {
    private final List<RfidEvent> events;

    /** Wraps the list, which must not be changed afterwards. */
    public EventBatch(List<RfidEvent> events) {
        this.events = events;
    }

    /** Returns true if the body is a collection of events, and false if it is a single event. */
    public static boolean isBatch(Message message) {
        return message.getBody() instanceof Collection<?>;
    }

    /**
     * Returns the events of a message whose body is an event or a collection of events. An event may also be given as
     * its JSON or as a map.
     */
    public static List<RfidEvent> eventsOf(Message message) throws InvalidPayloadException {
        if (message.getBody() instanceof EventBatch batch) {
            return batch;
        }
        if (!(message.getBody() instanceof Collection<?> items)) {
            return List.of(message.getMandatoryBody(RfidEvent.class));
        }
        Exchange exchange = message.getExchange();
        TypeConverter converter = exchange.getContext().getTypeConverter();
        List<RfidEvent> events = new ArrayList<>(items.size());
        for (Object item : items) {
            try {
                events.add(converter.mandatoryConvertTo(RfidEvent.class, exchange, item));
            } catch (NoTypeConversionAvailableException e) {
                throw new InvalidPayloadException(exchange, RfidEvent.class, message, e);
            }
        }
        return events;
    }

    @Override
    public RfidEvent get(int index) {
        return events.get(index);
    }

    @Override
    public int size() {
        return events.size();
    }

    @Override
    public String toString() {
        return toJson(events);
    }

    static String toJson(List<RfidEvent> events) {
        return events.stream().map(RfidEvent::toJson).collect(Collectors.joining(",", "[", "]"));
    }
}
