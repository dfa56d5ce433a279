package io.github.camelrfid.event;

import com.fasterxml.jackson.core.JsonGenerator;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.text.Texts;
import java.io.IOException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Writes an event's JSON form. */
final class EventWriter {

    private record Formatted(Instant time, String text) {}

    /** The reads of a batch share their time, and formatting it costs as much as all other fields. */
    private static volatile Formatted lastTime = new Formatted(Instant.EPOCH, Texts.of(Instant.EPOCH));

    private EventWriter() {}

    static void write(RfidEvent event, JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeStringField("eventId", event.eventId());
        json.writeStringField("type", event.type().toString());
        time(json, "time", event.time());
        json.writeStringField("reader", event.reader());
        if (event instanceof TagEvent tag) {
            writeTag(tag, json);
        } else if (event instanceof TagRound round) {
            writeRound(round, json);
        } else if (event instanceof LinkEvent link) {
            text(json, "reason", link.reason());
        }
        json.writeEndObject();
    }

    private static void writeTag(TagEvent tag, JsonGenerator json) throws IOException {
        text(json, "tagType", tag.tagType().toString());
        text(json, "tagId", tag.tagId().toString());
        text(json, "pc", tag.pc());
        number(json, "antenna", tag.antenna());
        number(json, "rssiDbm", tag.rssiDbm());
        text(json, "data", tag.data());
        text(json, "zone", tag.zone());
        text(json, "fromZone", tag.fromZone());
        time(json, "firstSeen", tag.firstSeen());
        time(json, "lastSeen", tag.lastSeen());
        number(json, "readCount", tag.readCount());
        Epc epc = tag.epc();
        if (epc != null) {
            json.writeObjectField("epc", epc.toMap());
        }
    }

    private static void writeRound(TagRound round, JsonGenerator json) throws IOException {
        if (round.incomplete()) {
            json.writeBooleanField("incomplete", true);
        }
        json.writeArrayFieldStart("tags");
        for (TagEvent tag : round.tags()) {
            write(tag, json);
        }
        json.writeEndArray();
    }

    private static void text(JsonGenerator json, String name, @Nullable String value) throws IOException {
        if (value != null) {
            json.writeStringField(name, value);
        }
    }

    private static void number(JsonGenerator json, String name, @Nullable Number value) throws IOException {
        if (value != null) {
            json.writeNumberField(name, value.longValue());
        }
    }

    private static void time(JsonGenerator json, String name, @Nullable Instant value) throws IOException {
        if (value != null) {
            Formatted formatted = lastTime;
            if (!formatted.time().equals(value)) {
                formatted = new Formatted(value, Texts.of(value));
                lastTime = formatted;
            }
            json.writeStringField(name, formatted.text());
        }
    }
}
