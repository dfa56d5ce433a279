package io.github.camelrfid.internal.format;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.internal.text.TextUtils;
import java.util.List;
import java.util.stream.Collectors;

/** Writes an event as a CloudEvent 1.0 in the structured JSON format, on one line. */
public final class CloudEventWriter {
    public static final String CONTENT_TYPE = "application/cloudevents+json";

    public static final String BATCH_CONTENT_TYPE = "application/cloudevents-batch+json";

    private CloudEventWriter() {}

    /** Returns the events in the JSON batch format, which is an array of CloudEvents. */
    public static String writeBatch(List<? extends RfidEvent> events) {
        return events.stream().map(CloudEventWriter::write).collect(Collectors.joining(",", "[", "]"));
    }

    public static String write(RfidEvent event) {
        return Json.generate(json -> {
            json.writeStartObject();
            json.writeStringField("specversion", "1.0");
            json.writeStringField("id", event.eventId());
            json.writeStringField("source", EpcisAndCloudEventUris.inNamespace("reader", event.reader()));
            json.writeStringField("type", "io.github.camelrfid." + event.type());
            // CloudEvents forbids an empty subject, and a Gen2 tag can have an empty EPC.
            if (event instanceof TagEvent tag && tag.tagId().length() > 0) {
                json.writeStringField("subject", tag.tagId().toString());
            }
            json.writeStringField("time", TextUtils.format(event.time()));
            json.writeStringField("datacontenttype", "application/json");
            json.writeFieldName("data");
            json.writeRawValue(event.toJson());
            json.writeEndObject();
        });
    }
}
