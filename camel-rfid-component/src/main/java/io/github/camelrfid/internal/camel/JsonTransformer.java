package io.github.camelrfid.internal.camel;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.camelrfid.event.RfidEvent;
import java.util.List;
import org.apache.camel.Exchange;
import org.apache.camel.InvalidPayloadException;
import org.apache.camel.Message;
import org.apache.camel.spi.DataType;
import org.apache.camel.spi.DataTypeTransformer;
import org.apache.camel.spi.Transformer;

/** Implements the data type {@code rfid:json}, which converts an event to a JSON object, and a batch to a JSON array. */
@DataTypeTransformer(
        name = "rfid:json",
        description = "Writes an RFID event as a JSON object, or a batch as a JSON array")
public final class JsonTransformer extends Transformer {

    @Override
    public void transform(Message message, DataType from, DataType to) throws InvalidPayloadException {

        List<RfidEvent> events = EventBatch.eventsOf(message);
        String json = EventBatch.isBatch(message)
                ? EventBatch.toJson(events)
                : events.get(0).toJson();
        message.setBody(json.getBytes(UTF_8));
        message.setHeader(Exchange.CONTENT_TYPE, "application/json");
    }
}
