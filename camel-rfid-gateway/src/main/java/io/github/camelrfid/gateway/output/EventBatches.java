package io.github.camelrfid.gateway.output;

import io.github.camelrfid.event.RfidEvent;
import java.util.List;
import org.apache.camel.Exchange;

/**
 * Gets the list of events from an exchange whose body is a batch. A consumer with the option {@code batchSize} creates
 * such exchanges.
 */
public final class EventBatches {
    private EventBatches() {}

    @SuppressWarnings("unchecked") // The body of a batch is always a list of events.
    public static List<RfidEvent> of(Exchange exchange) {
        return (List<RfidEvent>) exchange.getMessage().getBody();
    }
}
