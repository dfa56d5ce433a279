package io.github.camelrfid.internal.camel;

import io.github.camelrfid.internal.format.EpcisWriter;
import java.time.Instant;
import org.apache.camel.Exchange;
import org.apache.camel.InvalidPayloadException;
import org.apache.camel.Message;
import org.apache.camel.spi.DataType;
import org.apache.camel.spi.DataTypeTransformer;
import org.apache.camel.spi.Transformer;

/** Implements the data type {@code rfid:epcis}, which converts an event, its JSON or a batch to one EPCIS 2.0 document. */
@DataTypeTransformer(name = "rfid:epcis", description = "Writes an RFID event or a batch as one EPCIS 2.0 document")
public final class EpcisTransformer extends Transformer {
    @Override
    public void transform(Message message, DataType from, DataType to) throws InvalidPayloadException {
        EpcisWriter epcis = new EpcisWriter(
                message.getHeader(HeaderNames.READ_POINT, String.class),
                message.getHeader(HeaderNames.BIZ_STEP, String.class),
                message.getHeader(HeaderNames.DISPOSITION, String.class),
                message.getHeader(HeaderNames.DIGITAL_LINKS, false, Boolean.class));
        message.setBody(epcis.write(EventBatch.eventsOf(message), Instant.now()));
        message.setHeader(Exchange.CONTENT_TYPE, EpcisWriter.CONTENT_TYPE);
    }
}
