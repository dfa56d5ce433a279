package io.github.camelrfid.internal.camel;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.format.CloudEventWriter;
import java.util.List;
import org.apache.camel.InvalidPayloadException;
import org.apache.camel.Message;
import org.apache.camel.spi.DataType;
import org.apache.camel.spi.DataTypeTransformer;
import org.apache.camel.spi.Transformer;

/** Implements the data type {@code rfid:cloudevents}, which converts an event, or its JSON, to a CloudEvent, and a batch to a CloudEvents batch. */
@DataTypeTransformer(
        name = "rfid:cloudevents",
        description = "Writes an RFID event as a CloudEvent in the structured JSON format")
public final class CloudEventsTransformer extends Transformer {
    /** The Kafka binding of CloudEvents requires the lower-case name. HTTP accepts any case. */
    private static final String CONTENT_TYPE = "content-type";

    @Override
    public void transform(Message message, DataType from, DataType to) throws InvalidPayloadException {
        boolean batch = EventBatch.isBatch(message);
        List<RfidEvent> events = EventBatch.eventsOf(message);
        message.setBody(batch ? CloudEventWriter.writeBatch(events) : CloudEventWriter.write(events.get(0)));
        // Camel's header map ignores case and keeps the first spelling of a name, so an existing header is removed
        // first.
        message.removeHeader(CONTENT_TYPE);
        message.setHeader(CONTENT_TYPE, batch ? CloudEventWriter.BATCH_CONTENT_TYPE : CloudEventWriter.CONTENT_TYPE);
    }
}
