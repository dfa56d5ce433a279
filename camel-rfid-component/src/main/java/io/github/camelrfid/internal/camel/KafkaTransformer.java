package io.github.camelrfid.internal.camel;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.InvalidPayloadException;
import org.apache.camel.Message;
import org.apache.camel.spi.DataType;
import org.apache.camel.spi.DataTypeTransformer;
import org.apache.camel.spi.Transformer;
import org.apache.camel.support.DefaultMessage;
import org.jspecify.annotations.Nullable;

/** Implements the data type {@code rfid:kafka}, which converts each event to a message with a key and headers. Camel's Kafka producer sends each message of a list as a record. */
@DataTypeTransformer(
        name = "rfid:kafka",
        description = "Converts an RFID event or a batch to Kafka records that are keyed by tag")
public final class KafkaTransformer extends Transformer {
    private static final String KAFKA_CONSTANTS = "org.apache.camel.component.kafka.KafkaConstants";

    /** The names of the header that holds a record's key, in the different versions of camel-kafka. */
    private static final List<String> KNOWN_KEY_HEADERS = List.of("kafka.KEY", "CamelKafkaKey");

    private volatile @Nullable List<String> keyHeaders;

    /**
     * Returns the name of the header from which the installed camel-kafka takes a record's key. If that library cannot
     * be inspected, this returns the names used by all known versions.
     */
    private static List<String> findKeyHeaders(CamelContext context) {
        try {
            return List.of((String) context.getClassResolver()
                    .resolveMandatoryClass(KAFKA_CONSTANTS)
                    .getField("KEY")
                    .get(null));
        } catch (ReflectiveOperationException e) {
            return KNOWN_KEY_HEADERS;
        }
    }

    @Override
    public void transform(Message message, DataType from, DataType to) throws InvalidPayloadException {

        List<String> names = keyHeaders;
        if (names == null) {
            names = findKeyHeaders(message.getExchange().getContext());
            keyHeaders = names;
        }
        List<RfidEvent> events = EventBatch.eventsOf(message);
        List<Message> records = new ArrayList<>(events.size());
        for (RfidEvent event : events) {
            String key = event instanceof TagEvent tag ? tag.tagId().toString() : event.reader();
            Message record = new RecordMessage(message.getExchange());
            record.setBody(event.toJson());
            for (String name : names) {
                record.setHeader(name, key);
            }
            record.setHeader(HeaderNames.BROKER_TYPE, event.type().toString());
            record.setHeader(HeaderNames.BROKER_READER, HeaderNames.valueOf(event.reader()));
            records.add(record);
        }
        message.setBody(new FailFastKafkaBatch(records, message.getExchange()));
    }

    /**
     * The message for one Kafka record. It keeps its headers in a plain {@link HashMap}, which is faster than Camel's
     * case-insensitive map. Speed matters because the Kafka producer looks up several headers for each record.
     */
    private static final class RecordMessage extends DefaultMessage {
        RecordMessage(Exchange exchange) {
            super(exchange);
        }

        @Override
        protected Map<String, Object> createHeaders() {
            return new HashMap<>(8);
        }
    }
}
