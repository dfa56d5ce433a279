package io.github.camelrfid.internal.format;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.internal.text.Texts;

/** Writes an event as a CloudEvent 1.0 in the structured JSON format, on one line. */
public final class CloudEvents {
    public static final String CONTENT_TYPE = "application/cloudevents+json";

    private CloudEvents() {}

    public static String write(RfidEvent event) {
        return Json.stream(json -> {
            json.writeStartObject();
            json.writeStringField("specversion", "1.0");
            json.writeStringField("id", event.eventId());
            json.writeStringField("source", Uris.own("reader", event.reader()));
            json.writeStringField("type", "io.github.camelrfid." + event.type());
            // A subject may not be empty, but a Gen2 tag's id may.
            if (event instanceof TagEvent tag && tag.tagId().length() > 0) {
                json.writeStringField("subject", tag.tagId().toString());
            }
            json.writeStringField("time", Texts.of(event.time()));
            json.writeStringField("datacontenttype", "application/json");
            json.writeFieldName("data");
            json.writeRawValue(event.toJson());
            json.writeEndObject();
        });
    }
}
