package io.github.camelrfid.testing;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Predicate;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;

/** The last step of a test route, which collects the events for assertions. */
public final class EventCollector implements Processor {
    private final Queue<RfidEvent> events = new ConcurrentLinkedQueue<>();
    private final String routeId;

    EventCollector(String routeId) {
        this.routeId = routeId;
    }

    @Override
    public void process(Exchange exchange) {
        events.add(exchange.getMessage().getBody(RfidEvent.class));
    }

    public String routeId() {
        return routeId;
    }

    public List<RfidEvent> events() {
        return List.copyOf(events);
    }

    public <E extends RfidEvent> List<E> events(Class<E> type) {
        return events.stream().filter(type::isInstance).map(type::cast).toList();
    }

    /** Returns the tag id of each collected tag event, in order. */
    public List<String> tagIds() {
        return events(TagEvent.class).stream()
                .map(event -> event.tagId().toString())
                .toList();
    }

    /** Waits for the first event about this tag. */
    public TagEvent awaitFirst(String tagId) {
        return awaitFirst(TagEvent.class, event -> event.tagId().toString().equals(tagId));
    }

    public <E extends RfidEvent> E awaitFirst(Class<E> type, Predicate<E> wanted) {
        CamelRfidExtension.awaitUntil(() -> events(type).stream().anyMatch(wanted));
        return events(type).stream().filter(wanted).findFirst().orElseThrow();
    }

    /** Waits until at least {@code count} events have arrived, and returns all events. */
    public List<RfidEvent> awaitAtLeast(int count) {
        CamelRfidExtension.awaitUntil(() -> events.size() >= count);
        return events();
    }

    public void clear() {
        events.clear();
    }
}
