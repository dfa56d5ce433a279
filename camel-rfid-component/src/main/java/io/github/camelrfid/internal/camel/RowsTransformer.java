package io.github.camelrfid.internal.camel;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.gs1.Epc;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.camel.InvalidPayloadException;
import org.apache.camel.Message;
import org.apache.camel.spi.DataType;
import org.apache.camel.spi.DataTypeTransformer;
import org.apache.camel.spi.Transformer;
import org.jspecify.annotations.Nullable;

/** Implements the data type {@code rfid:rows}, which converts each event to a map of column values. Every map has all keys, because camel-sql fails on a missing parameter. */
@DataTypeTransformer(
        name = "rfid:rows",
        description = "Converts an RFID event or a batch to rows for an SQL batch insert")
public final class RowsTransformer extends Transformer {

    @Override
    public void transform(Message message, DataType from, DataType to) throws InvalidPayloadException {

        message.setBody(EventBatch.eventsOf(message).stream()
                .map(RowsTransformer::rowOf)
                .toList());
    }

    private static Map<String, @Nullable Object> rowOf(RfidEvent event) {
        TagEvent tag = event instanceof TagEvent tagEvent ? tagEvent : null;
        Epc epc = tag == null ? null : tag.epc();

        Map<String, @Nullable Object> row = new LinkedHashMap<>(32);
        row.put("eventId", event.eventId());
        row.put("type", event.type().toString());
        row.put("time", event.time().atOffset(ZoneOffset.UTC));
        row.put("reader", event.reader());
        row.put("tagType", tag == null ? null : tag.tagType().toString());
        row.put("tagId", tag == null ? null : tag.tagId().toString());
        row.put("antenna", tag == null ? null : tag.antenna());
        row.put("rssiDbm", tag == null ? null : tag.rssiDbm());
        row.put("zone", tag == null ? null : tag.zone());
        row.put("fromZone", tag == null ? null : tag.fromZone());
        row.put("gtin", epc == null ? null : epc.gtin());
        row.put("serial", epc == null ? null : epc.serial());
        row.put("json", event.toJson());
        return row;
    }
}
