package io.github.camelrfid.internal.camel;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.apache.camel.Exchange;
import org.apache.camel.InvalidPayloadException;
import org.apache.camel.Message;
import org.apache.camel.spi.DataType;
import org.apache.camel.spi.DataTypeTransformer;
import org.apache.camel.spi.Transformer;

/** Implements the data type {@code rfid:jsonl}, which converts each event to one line of JSON with a line feed. */
@DataTypeTransformer(name = "rfid:jsonl", description = "Writes an RFID event or a batch as JSON lines")
public final class JsonLinesTransformer extends Transformer {

    @Override
    public void transform(Message message, DataType from, DataType to) throws InvalidPayloadException {

        StringBuilder lines = new StringBuilder();
        EventBatch.eventsOf(message)
                .forEach(event -> lines.append(event.toJson()).append('\n'));
        message.setBody(lines.toString().getBytes(UTF_8));
        message.setHeader(Exchange.CONTENT_TYPE, "application/x-ndjson");
    }
}
