package io.github.camelrfid.event;

import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.internal.text.TextUtils;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Writes the JSON form of an event. The JSON is built by hand and Jackson is used only for escaping, because with
 * Jackson's generator, writing the JSON takes half of the total time needed to deliver a read to Kafka.
 */
final class EventJsonWriter {
    /** The initial buffer size. The JSON of a read with an SGTIN has about 520 characters. */
    private static final int INITIAL_CAPACITY = 576;

    private record FormattedTime(Instant time, String text) {}

    /**
     * Caches the last formatted time. The reads of a batch share one time, and formatting a time costs as much as
     * writing all other fields.
     */
    private static volatile FormattedTime lastTime = new FormattedTime(Instant.EPOCH, TextUtils.format(Instant.EPOCH));

    private final StringBuilder json = new StringBuilder(INITIAL_CAPACITY);

    private EventJsonWriter() {}

    static String write(RfidEvent event) {
        EventJsonWriter writer = new EventJsonWriter();
        writer.appendEvent(event);
        return writer.json.toString();
    }

    private void appendEvent(RfidEvent event) {
        json.append("{\"eventId\":");
        appendQuoted(event.eventId());
        appendUnescaped("type", event.type().toString());
        appendTime("time", event.time());
        appendText("reader", event.reader());
        if (event instanceof TagEvent tag) {
            appendTag(tag);
        } else if (event instanceof TagRound round) {
            appendRound(round);
        } else if (event instanceof LinkEvent link) {
            appendText("reason", link.reason());
        } else if (event instanceof InputEvent input) {
            appendName("pin").append(input.pin());
            appendName("on").append(input.on());
        }
        json.append('}');
    }

    private void appendTag(TagEvent tag) {
        appendUnescaped("tagType", tag.tagType().toString());
        appendUnescaped("tagId", tag.tagId().toString());
        appendUnescaped("pc", tag.pc());
        appendText("xpc", tag.xpc());
        appendNumber("antenna", tag.antenna());
        appendNumber("rssiDbm", tag.rssiDbm());
        appendText("data", tag.data());
        TagRead.Details details = tag.read().details();
        if (details != null) {
            appendDetails(details);
        }
        appendText("zone", tag.zone());
        appendText("fromZone", tag.fromZone());
        appendTime("firstSeen", tag.firstSeen());
        appendTime("lastSeen", tag.lastSeen());
        appendNumber("readCount", tag.readCount());
        EpcJsonWriter.append(json, tag.read());
    }

    private void appendDetails(TagRead.Details details) {
        appendText("tid", details.tid());
        // Do not use the cache of formatted times for the reader's timestamp, which differs for each read. The cache
        // holds only one time, and is more useful for the host's timestamp, which many reads share.
        Instant readerTime = details.readerTime();
        appendUnescaped("readerTime", readerTime == null ? null : TextUtils.format(readerTime));
        appendNumber("seenCount", details.seenCount());
        appendNumber("frequencyKhz", details.frequencyKhz());
        appendDecimal("phaseRadians", details.phaseRadians());
        appendDecimal("dopplerHz", details.dopplerHz());
    }

    private void appendRound(TagRound round) {
        if (round.incomplete()) {
            appendName("incomplete").append(true);
        }
        appendName("tags").append('[');
        String separator = "";
        for (TagEvent tag : round.tags()) {
            json.append(separator);
            appendEvent(tag);
            separator = ",";
        }
        json.append(']');
    }

    /** Appends a string field whose value is known to need no escaping. */
    private void appendUnescaped(String name, @Nullable String value) {
        if (value != null) {
            appendName(name).append('"').append(value).append('"');
        }
    }

    private void appendText(String name, @Nullable String value) {
        if (value != null) {
            appendName(name);
            appendQuoted(value);
        }
    }

    private void appendNumber(String name, @Nullable Number value) {
        if (value != null) {
            appendName(name).append(value.longValue());
        }
    }

    private void appendDecimal(String name, @Nullable Double value) {
        if (value != null) {
            appendName(name).append(value.doubleValue());
        }
    }

    private void appendTime(String name, @Nullable Instant value) {
        if (value != null) {
            FormattedTime formatted = lastTime;
            if (!formatted.time().equals(value)) {
                formatted = new FormattedTime(value, TextUtils.format(value));
                lastTime = formatted;
            }
            appendUnescaped(name, formatted.text());
        }
    }

    private StringBuilder appendName(String name) {
        return json.append(",\"").append(name).append("\":");
    }

    private void appendQuoted(String text) {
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
