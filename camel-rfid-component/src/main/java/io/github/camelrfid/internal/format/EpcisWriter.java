package io.github.camelrfid.internal.format;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.internal.text.TextUtils;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes an event as an EPCIS 2.0 document in JSON-LD, on one line. Instances are immutable. */
public final class EpcisWriter {
    public static final String CONTENT_TYPE = "application/ld+json";

    private static final String CONTEXT = "https://ref.gs1.org/standards/epcis/2.0.0/epcis-context.jsonld";

    /**
     * The default EPCIS business steps of presence events. Without a business step, a receiver that ignores our
     * extension fields could not distinguish an arrival from a departure.
     */
    private static final Map<EventType, String> DEFAULT_STEPS = Map.of(
            EventType.ARRIVED,
            "arriving",
            EventType.MOVED,
            "arriving",
            EventType.DEPARTED,
            "departing",
            EventType.PASSED,
            "arriving");

    private final boolean digitalLinks;
    private final @Nullable String readPoint;
    private final Map<EventType, String> bizSteps = new EnumMap<>(DEFAULT_STEPS);
    private final Map<EventType, String> dispositions;

    /**
     * Creates a writer. An argument that is null or blank is treated as not set.
     *
     * @throws IllegalArgumentException if an argument would make the documents invalid; the message names the argument
     */
    public EpcisWriter(@Nullable String readPoint, @Nullable String bizStep, @Nullable String disposition) {
        this(readPoint, bizStep, disposition, false);
    }

    /**
     * Creates a writer. If {@code digitalLinks} is true, the documents identify a tag by its GS1 Digital Link URI where
     * the tag's EPC can be written as one.
     */
    public EpcisWriter(
            @Nullable String readPoint, @Nullable String bizStep, @Nullable String disposition, boolean digitalLinks) {
        this.digitalLinks = digitalLinks;
        this.readPoint =
                readPoint == null || readPoint.isBlank() ? null : EpcisAndCloudEventUris.requireReadPoint(readPoint);
        this.bizSteps.putAll(parseOption(EpcisVocabulary.BIZ_STEP, bizStep));
        this.dispositions = parseOption(EpcisVocabulary.DISPOSITION, disposition);
    }

    /** Returns the document. For a link event, an input event or a round without tags, the document's event list is empty. */
    public String write(RfidEvent event, Instant creationDate) {
        return write(List.of(event), creationDate);
    }

    /** Returns one document, with an EPCIS event for each event that has a tag. */
    public String write(List<? extends RfidEvent> events, Instant creationDate) {
        List<Map<String, Object>> eventList = new ArrayList<>();
        for (RfidEvent event : events) {
            List<String> epcs = tags(event).stream()
                    .map(tag -> EpcisAndCloudEventUris.ofTag(tag.read(), digitalLinks))
                    .distinct()
                    .toList();
            if (!epcs.isEmpty()) {
                eventList.add(objectEvent(event, epcs));
            }
        }
        Map<String, Object> document = new LinkedHashMap<>();
        document.put("@context", List.of(CONTEXT, Map.of("rfid", EpcisAndCloudEventUris.NAMESPACE)));
        document.put("type", "EPCISDocument");
        document.put("schemaVersion", "2.0");
        document.put("creationDate", TextUtils.format(creationDate));
        document.put("epcisBody", Map.of("eventList", eventList));
        return Json.write(document);
    }

    private Map<String, Object> objectEvent(RfidEvent event, List<String> epcs) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("type", "ObjectEvent");
        fields.put("eventID", EpcisAndCloudEventUris.ofEvent(event.eventId()));
        fields.put("eventTime", TextUtils.format(event.time()));
        fields.put("eventTimeZoneOffset", "+00:00");
        fields.put("epcList", epcs);
        fields.put("action", "OBSERVE");
        putIfPresent(fields, "bizStep", bizSteps.get(event.type()));
        putIfPresent(fields, "disposition", dispositions.get(event.type()));
        fields.put("readPoint", Map.of("id", readPoint == null ? defaultReadPoint(event) : readPoint));
        fields.put("rfid:type", event.type().toString());
        fields.put("rfid:reader", event.reader());
        if (event instanceof TagEvent tag) {
            putIfPresent(fields, "rfid:antenna", tag.antenna());
            putIfPresent(fields, "rfid:rssiDbm", tag.rssiDbm());
            putIfPresent(fields, "rfid:xpc", tag.xpc());
            putIfPresent(fields, "rfid:tid", tag.tid());
            putIfPresent(fields, "rfid:readerTime", tag.readerTime());
            putIfPresent(fields, "rfid:seenCount", tag.seenCount());
            putIfPresent(fields, "rfid:frequencyKhz", tag.frequencyKhz());
            putIfPresent(fields, "rfid:phaseRadians", tag.phaseRadians());
            putIfPresent(fields, "rfid:dopplerHz", tag.dopplerHz());
            putIfPresent(fields, "rfid:zone", tag.zone());
            putIfPresent(fields, "rfid:fromZone", tag.fromZone());
            putIfPresent(fields, "rfid:firstSeen", tag.firstSeen());
            putIfPresent(fields, "rfid:lastSeen", tag.lastSeen());
            putIfPresent(fields, "rfid:readCount", tag.readCount());
        } else if (event instanceof TagRound round && round.incomplete()) {
            fields.put("rfid:incomplete", true);
        }
        return fields;
    }

    private static String defaultReadPoint(RfidEvent event) {
        String zone = event instanceof TagEvent tag ? tag.zone() : null;
        return zone == null
                ? EpcisAndCloudEventUris.inNamespace("reader", event.reader())
                : EpcisAndCloudEventUris.inNamespace("zone", zone);
    }

    private static List<TagEvent> tags(RfidEvent event) {
        if (event instanceof TagRound round) {
            return round.tags();
        }
        return event instanceof TagEvent tag ? List.of(tag) : List.of();
    }

    private static void putIfPresent(Map<String, Object> fields, String name, @Nullable Object value) {
        if (value != null) {
            fields.put(name, value instanceof Instant time ? TextUtils.format(time) : value);
        }
    }

    private static Map<EventType, String> parseOption(EpcisVocabulary vocabulary, @Nullable String text) {
        return text == null || text.isBlank() ? Map.of() : vocabulary.parseByEventType(text);
    }
}
