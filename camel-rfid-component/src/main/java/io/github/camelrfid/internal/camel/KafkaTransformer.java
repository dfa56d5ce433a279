package io.github.camelrfid.internal.camel;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import java.util.ArrayList;
import java.util.List;
import org.apache.camel.InvalidPayloadException;
import org.apache.camel.Message;
import org.apache.camel.spi.DataType;
import org.apache.camel.spi.DataTypeTransformer;
import org.apache.camel.spi.Transformer;
import org.apache.camel.support.DefaultMessage;

/** Implements the data type {@code rfid:kafka}, which converts each event to a message with a key and headers. Camel's Kafka producer sends each message of a list as a record. */
@DataTypeTransformer(
        name = "rfid:kafka",
        description = "Converts an RFID event or a batch to Kafka records that are keyed by tag")
public final class KafkaTransformer extends Transformer {
    private static final String KEY = "kafka.KEY";

    /** The name of the key header in later versions of camel-kafka. */
    private static final String RENAMED_KEY = "CamelKafkaKey";

    @Override
    public void transform(Message message, DataType from, DataType to) throws InvalidPayloadException {

        List<RfidEvent> events = EventBatch.eventsOf(message);
        List<Message> records = new ArrayList<>(events.size());
        for (RfidEvent event : events) {
            String key = event instanceof TagEvent tag ? tag.tagId().toString() : event.reader();
            Message record = new DefaultMessage(message.getExchange());
            record.setBody(event.toJson());
            record.setHeader(KEY, key);
            record.setHeader(RENAMED_KEY, key);
            record.setHeader(Headers.BROKER_TYPE, event.type().toString());
            record.setHeader(Headers.BROKER_READER, event.reader());
            records.add(record);
        }
        message.setBody(records);
    }
}
