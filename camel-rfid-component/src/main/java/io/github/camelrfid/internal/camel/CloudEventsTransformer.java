package io.github.camelrfid.internal.camel;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.format.CloudEventWriter;
import org.apache.camel.InvalidPayloadException;
import org.apache.camel.Message;
import org.apache.camel.spi.DataType;
import org.apache.camel.spi.DataTypeTransformer;
import org.apache.camel.spi.Transformer;

/** The data type {@code rfid:cloudevents}. The body is an event or its JSON. */
@DataTypeTransformer(
        name = "rfid:cloudevents",
        description = "Writes an RFID event as a CloudEvent in the structured JSON format")
public final class CloudEventsTransformer extends Transformer {
    /** CloudEvents' Kafka binding looks for this spelling, and HTTP takes any. */
    private static final String CONTENT_TYPE = "content-type";

    @Override
    public void transform(Message message, DataType from, DataType to) throws InvalidPayloadException {
        message.setBody(CloudEventWriter.write(message.getMandatoryBody(RfidEvent.class)));
        // Camel's headers ignore case, and keep the spelling that came first.
        message.removeHeader(CONTENT_TYPE);
        message.setHeader(CONTENT_TYPE, CloudEventWriter.CONTENT_TYPE);
    }
}
