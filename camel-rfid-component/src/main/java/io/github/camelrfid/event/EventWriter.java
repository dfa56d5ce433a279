package io.github.camelrfid.event;

import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.internal.text.Texts;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Writes an event's JSON form. Jackson only escapes: through its generator, this was half the cost of a read into Kafka. */
final class EventWriter {
    /** A read with an SGTIN takes some 520. */
    private static final int USUAL_CHARS = 576;

    private record Formatted(Instant time, String text) {}

    /** The reads of a batch share their time, and formatting it costs as much as all other fields. */
    private static volatile Formatted lastTime = new Formatted(Instant.EPOCH, Texts.of(Instant.EPOCH));

    private final StringBuilder json = new StringBuilder(USUAL_CHARS);

    private EventWriter() {}

    static String write(RfidEvent event) {
        EventWriter writer = new EventWriter();
        writer.event(event);
        return writer.json.toString();
    }

    private void event(RfidEvent event) {
        json.append("{\"eventId\":");
        quote(event.eventId());
        own("type", event.type().toString());
        time("time", event.time());
        text("reader", event.reader());
        if (event instanceof TagEvent tag) {
            tag(tag);
        } else if (event instanceof TagRound round) {
            round(round);
        } else if (event instanceof LinkEvent link) {
            text("reason", link.reason());
        }
        json.append('}');
    }

    private void tag(TagEvent tag) {
        own("tagType", tag.tagType().toString());
        own("tagId", tag.tagId().toString());
        own("pc", tag.pc());
        text("xpc", tag.xpc());
        number("antenna", tag.antenna());
        number("rssiDbm", tag.rssiDbm());
        text("data", tag.data());
        text("zone", tag.zone());
        text("fromZone", tag.fromZone());
        time("firstSeen", tag.firstSeen());
        time("lastSeen", tag.lastSeen());
        number("readCount", tag.readCount());
        Epc epc = tag.epc();
        if (epc != null) {
            epc(epc);
        }
    }

    private void epc(Epc epc) {
        int start = name("epc").length();
        epc.toMap().forEach((name, value) -> {
            if (value instanceof String text) {
                // Of the characters that GS1 allows, JSON escapes only this one.
                own(name, text.replace("\"", "\\\""));
            } else {
                name(name).append(value);
            }
        });
        // In place of the first field's comma.
        json.setCharAt(start, '{');
        json.append('}');
    }

    private void round(TagRound round) {
        if (round.incomplete()) {
            name("incomplete").append(true);
        }
        name("tags").append('[');
        String separator = "";
        for (TagEvent tag : round.tags()) {
            json.append(separator);
            event(tag);
            separator = ",";
        }
        json.append(']');
    }

    /** For text of our own making, which needs no escape. */
    private void own(String name, @Nullable String value) {
        if (value != null) {
            name(name).append('"').append(value).append('"');
        }
    }

    private void text(String name, @Nullable String value) {
        if (value != null) {
            name(name);
            quote(value);
        }
    }

    private void number(String name, @Nullable Number value) {
        if (value != null) {
            name(name).append(value.longValue());
        }
    }

    private void time(String name, @Nullable Instant value) {
        if (value != null) {
            Formatted formatted = lastTime;
            if (!formatted.time().equals(value)) {
                formatted = new Formatted(value, Texts.of(value));
                lastTime = formatted;
            }
            own(name, formatted.text());
        }
    }

    private StringBuilder name(String name) {
        return json.append(",\"").append(name).append("\":");
    }

    private void quote(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c < ' ' || c > '~' || c == '"' || c == '\\') {
                json.append(Json.write(text));
                return;
            }
        }
        json.append('"').append(text).append('"');
    }
}
