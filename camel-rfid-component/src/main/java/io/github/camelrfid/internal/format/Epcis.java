package io.github.camelrfid.internal.format;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.internal.text.Texts;
import java.time.Instant;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes an event as one EPCIS 2.0 document in JSON-LD, on one line. Immutable. */
public final class Epcis {
    public static final String CONTENT_TYPE = "application/ld+json";

    private static final String CONTEXT = "https://ref.gs1.org/standards/epcis/2.0.0/epcis-context.jsonld";

    /** Without these, a receiver that skips extensions could not tell coming from going. */
    private static final Map<EventType, String> DEFAULT_STEPS =
            Map.of(EventType.ARRIVED, "arriving", EventType.MOVED, "arriving", EventType.DEPARTED, "departing");

    private final @Nullable String readPoint;
    private final Map<EventType, String> bizSteps = new EnumMap<>(DEFAULT_STEPS);
    private final Map<EventType, String> dispositions;

    /**
     * Each argument may be null or blank.
     *
     * @throws IllegalArgumentException naming the one that would make a document invalid
     */
    public Epcis(@Nullable String readPoint, @Nullable String bizStep, @Nullable String disposition) {
        this.readPoint = readPoint == null || readPoint.isBlank() ? null : Uris.absolute("readPoint", readPoint);
        this.bizSteps.putAll(byType(Vocabulary.BIZ_STEP, bizStep));
        this.dispositions = byType(Vocabulary.DISPOSITION, disposition);
    }

    /** A round without tags, or a link event, gives a document with an empty event list. */
    public String write(RfidEvent event, Instant creationDate) {
        List<String> epcs = tags(event).stream()
                .map(tag -> Uris.ofTag(tag.read()))
                .distinct()
                .toList();
        Map<String, Object> document = new LinkedHashMap<>();
        document.put("@context", List.of(CONTEXT, Map.of("rfid", Uris.NAMESPACE)));
        document.put("type", "EPCISDocument");
        document.put("schemaVersion", "2.0");
        document.put("creationDate", Texts.of(creationDate));
        document.put("epcisBody", Map.of("eventList", epcs.isEmpty() ? List.of() : List.of(objectEvent(event, epcs))));
        return Json.write(document);
    }

    private Map<String, Object> objectEvent(RfidEvent event, List<String> epcs) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("type", "ObjectEvent");
        fields.put("eventID", Uris.ofEvent(event.eventId()));
        fields.put("eventTime", Texts.of(event.time()));
        fields.put("eventTimeZoneOffset", "+00:00");
        fields.put("epcList", epcs);
        fields.put("action", "OBSERVE");
        putKnown(fields, "bizStep", bizSteps.get(event.type()));
        putKnown(fields, "disposition", dispositions.get(event.type()));
        fields.put("readPoint", Map.of("id", readPoint == null ? placeOf(event) : readPoint));
        fields.put("rfid:type", event.type().toString());
        fields.put("rfid:reader", event.reader());
        if (event instanceof TagEvent tag) {
            putKnown(fields, "rfid:antenna", tag.antenna());
            putKnown(fields, "rfid:rssiDbm", tag.rssiDbm());
            putKnown(fields, "rfid:xpc", tag.xpc());
            putKnown(fields, "rfid:zone", tag.zone());
            putKnown(fields, "rfid:fromZone", tag.fromZone());
            putKnown(fields, "rfid:firstSeen", tag.firstSeen());
            putKnown(fields, "rfid:lastSeen", tag.lastSeen());
            putKnown(fields, "rfid:readCount", tag.readCount());
        } else if (event instanceof TagRound round && round.incomplete()) {
            fields.put("rfid:incomplete", true);
        }
        return fields;
    }

    private static String placeOf(RfidEvent event) {
        String zone = event instanceof TagEvent tag ? tag.zone() : null;
        return zone == null ? Uris.own("reader", event.reader()) : Uris.own("zone", zone);
    }

    private static List<TagEvent> tags(RfidEvent event) {
        if (event instanceof TagRound round) {
            return round.tags();
        }
        return event instanceof TagEvent tag ? List.of(tag) : List.of();
    }

    private static void putKnown(Map<String, Object> fields, String name, @Nullable Object value) {
        if (value != null) {
            fields.put(name, value instanceof Instant time ? Texts.of(time) : value);
        }
    }

    private static Map<EventType, String> byType(Vocabulary vocabulary, @Nullable String text) {
        return text == null || text.isBlank() ? Map.of() : vocabulary.byType(text);
    }
}
