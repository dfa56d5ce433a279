package io.github.camelrfid.event;

import io.github.camelrfid.internal.text.Hex;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.internal.text.NameSuggestions;
import io.github.camelrfid.internal.text.TextUtils;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Parses the JSON form of an event. The JSON field {@code epc} is ignored, because the event computes its decoded EPC
 * from the tag id.
 */
record EventJsonReader(Map<?, ?> fields) {

    static RfidEvent read(String json) {
        Map<String, Object> fields;
        try {
            fields = Json.readObject(json);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("Not an RFID event: " + e.getMessage(), e);
        }
        return read(fields);
    }

    static RfidEvent read(Map<?, ?> fields) {
        return new EventJsonReader(fields).event();
    }

    static <E extends RfidEvent> E cast(Class<E> type, RfidEvent event) {
        if (!type.isInstance(event)) {
            throw new IllegalArgumentException(
                    "An event of type " + event.type() + " cannot be converted to " + type.getSimpleName());
        }
        return type.cast(event);
    }

    private RfidEvent event() {
        EventId id = required("eventId", EventId::new);
        EventType type = required("type", text -> NameSuggestions.parseEnum("type", text, EventType.class));
        Instant time = required("time", EventJsonReader::instant);
        String reader = required("reader", text -> text);
        return switch (type) {
            case READ -> new TagEvent(id, type, time, reader, tagRead(), null);
            case ARRIVED, MOVED, DEPARTED, PASSED -> new TagEvent(id, type, time, reader, tagRead(), presence());
            case ROUND -> new TagRound(id, time, reader, tags(), Boolean.TRUE.equals(fields.get("incomplete")));
            case LINK_UP, LINK_DOWN -> new LinkEvent(id, type, time, reader, optional("reason", text -> text));
            case INPUT ->
                new InputEvent(
                        id, time, reader, required("pin", Integer::valueOf), required("on", EventJsonReader::flag));
        };
    }

    private TagRead tagRead() {
        return new TagRead(
                required("tagType", text -> NameSuggestions.parseEnum("tagType", text, TagType.class)),
                required("tagId", TagId::of),
                optional("pc", HexFormat::fromHexDigits),
                optional("antenna", Integer::valueOf),
                optional("rssiDbm", Integer::valueOf),
                optional("data", EventJsonReader::hex),
                new TagRead.Details(
                        optional("xpc", EventJsonReader::xpc),
                        optional("tid", EventJsonReader::hex),
                        optional("readerTime", EventJsonReader::instant),
                        optional("seenCount", Integer::valueOf),
                        optional("frequencyKhz", Integer::valueOf),
                        optional("phaseRadians", EventJsonReader::decimal),
                        optional("dopplerHz", EventJsonReader::decimal)));
    }

    private static String hex(String text) {
        return Hex.format(Hex.parse(text));
    }

    private static Double decimal(String text) {
        double value = Double.parseDouble(text);
        if (!Double.isFinite(value)) {
            throw new IllegalArgumentException("The number is not finite");
        }
        return value;
    }

    private static Boolean flag(String text) {
        if (!text.equals("true") && !text.equals("false")) {
            throw new IllegalArgumentException("A flag is true or false");
        }
        return Boolean.valueOf(text);
    }

    private static String xpc(String text) {
        byte[] words = Hex.parse(text);
        if (words.length != 2 && words.length != 4) {
            throw new IllegalArgumentException("An XPC has one or two words");
        }
        return Hex.format(words);
    }

    private TagEvent.Presence presence() {
        return new TagEvent.Presence(
                required("zone", text -> text),
                optional("fromZone", text -> text),
                optional("firstSeen", EventJsonReader::instant),
                optional("lastSeen", EventJsonReader::instant),
                optional("readCount", Long::valueOf));
    }

    private List<TagEvent> tags() {
        if (fields.get("tags") instanceof List<?> tags
                && tags.stream().allMatch(tag -> tag instanceof Map<?, ?> map && !(map.get("tags") instanceof List))) {
            return tags.stream()
                    .map(tag -> cast(TagEvent.class, read((Map<?, ?>) tag)))
                    .toList();
        }
        throw new IllegalArgumentException("Not a round event: 'tags' must be a list of events");
    }

    private static Instant instant(String text) {
        return OffsetDateTime.parse(text).toInstant();
    }

    private <T> T required(String name, Function<String, T> parse) {
        T value = optional(name, parse);
        if (value == null) {
            throw new IllegalArgumentException("Not an RFID event: it lacks '" + name + "'");
        }
        return value;
    }

    private <T> @Nullable T optional(String name, Function<String, T> parse) {
        Object value = fields.get(name);
        if (value instanceof Map || value instanceof Collection) {
            throw new IllegalArgumentException("Not an RFID event: '" + name + "' cannot be an object or a list");
        }
        try {
            return value == null ? null : parse.apply(value.toString());
        } catch (IllegalArgumentException | DateTimeException e) {
            throw new IllegalArgumentException(
                    "Not an RFID event: '" + name + "' cannot be " + TextUtils.quoted(String.valueOf(value)), e);
        }
    }
}
