package io.github.camelrfid.event;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import io.github.camelrfid.internal.text.Json;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The body of a consumer's message. It is immutable, its text is one line of JSON, and its id makes it equal. */
public abstract sealed class RfidEvent permits TagEvent, TagRound, LinkEvent {
    private final EventId eventId;
    private final EventType type;
    private final Instant time;
    private final String reader;

    RfidEvent(EventId eventId, EventType type, Instant time, String reader) {
        this.eventId = eventId;
        this.type = type;
        this.time = time.get(ChronoField.NANO_OF_SECOND) % 1_000_000 == 0
                ? time
                : Instant.ofEpochMilli(time.toEpochMilli());
        this.reader = reader;
    }

    /**
     * Reads what {@link #toJson} wrote. Fields that it does not know are passed over.
     *
     * @throws IllegalArgumentException naming the field that is missing or wrong
     */
    public static RfidEvent fromJson(String json) {
        return EventJsonReader.read(json);
    }

    /** Reads what {@link #toMap} gave. */
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static RfidEvent fromMap(Map<String, ?> fields) {
        return EventJsonReader.read(fields);
    }

    /** A UUID that is unique across restarts and gateways, and the same on each redelivery from the spool. */
    public final String eventId() {
        return eventId.toString();
    }

    /** This event under another id, for a store that keeps events in a form of its own. */
    public abstract RfidEvent withEventId(UUID id);

    /** What happened. */
    public final EventType type() {
        return type;
    }

    /** When the host received the read or noticed the change, to the millisecond. */
    public final Instant time() {
        return time;
    }

    /** The reader's name. */
    public final String reader() {
        return reader;
    }

    /** One line of JSON. A field that is unknown is absent. */
    public final String toJson() {
        return EventJsonWriter.write(this);
    }

    /** The JSON form as a new map. */
    @JsonValue
    public final Map<String, Object> toMap() {
        return Json.readObject(toJson());
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof RfidEvent event && eventId().equals(event.eventId());
    }

    @Override
    public final int hashCode() {
        return eventId().hashCode();
    }

    @Override
    public final String toString() {
        return toJson();
    }
}
