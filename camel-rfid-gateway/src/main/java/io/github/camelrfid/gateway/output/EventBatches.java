package io.github.camelrfid.gateway.output;

import io.github.camelrfid.event.RfidEvent;
import java.util.List;
import org.apache.camel.Exchange;

/** Reads the body of an exchange from a consumer that has the option {@code batchSize}. */
public final class EventBatches {
    private EventBatches() {}

    @SuppressWarnings("unchecked") // The body of a batch is always a list of events.
    public static List<RfidEvent> of(Exchange exchange) {
        return (List<RfidEvent>) exchange.getMessage().getBody();
    }
}
