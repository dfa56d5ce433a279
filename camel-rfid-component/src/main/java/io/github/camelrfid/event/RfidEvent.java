package io.github.camelrfid.event;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import io.github.camelrfid.internal.text.Json;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The body of a message from an RFID consumer. Events are immutable, {@link #toString()} returns one line of JSON, and
 * two events are equal if their ids are equal.
 */
public abstract sealed class RfidEvent permits TagEvent, TagRound, LinkEvent, InputEvent {
    private final EventId eventId;
    private final EventType type;
    private final Instant time;
    private final String reader;

    RfidEvent(EventId eventId, EventType type, Instant time, String reader) {
        this.eventId = eventId;
        this.type = type;
        this.time = truncateToMillis(time);
        this.reader = reader;
    }

    static Instant truncateToMillis(Instant time) {
        return time.get(ChronoField.NANO_OF_SECOND) % 1_000_000 == 0 ? time : Instant.ofEpochMilli(time.toEpochMilli());
    }

    /**
     * Parses the JSON that {@link #toJson} returns. Unknown fields are ignored.
     *
     * @throws IllegalArgumentException if a field is missing or invalid; the message names the field
     */
    public static RfidEvent fromJson(String json) {
        return EventJsonReader.read(json);
    }

    /** Creates an event from the map that {@link #toMap} returns. */
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static RfidEvent fromMap(Map<String, ?> fields) {
        return EventJsonReader.read(fields);
    }

    /**
     * Returns a UUID that is unique across restarts and hosts. An event that is redelivered from the spool keeps its
     * id.
     */
    public final String eventId() {
        return eventId.toString();
    }

    /**
     * Returns a copy of this event with the given id. A store that keeps events in its own format uses this to restore
     * the id.
     */
    public abstract RfidEvent withEventId(UUID id);

    /** Returns the type of this event. */
    public final EventType type() {
        return type;
    }

    /**
     * Returns when the host received the read, or detected what the event reports (a departure or a lost link, for
     * example). The time has millisecond precision.
     */
    public final Instant time() {
        return time;
    }

    /** Returns the name of the reader. */
    public final String reader() {
        return reader;
    }

    /** Returns this event as one line of JSON. Fields without a value are omitted. */
    public final String toJson() {
        return EventJsonWriter.write(this);
    }

    /** Returns the fields of the JSON form in a new map. */
    @JsonValue
    public final Map<String, Object> toMap() {
        return Json.readOwnObject(toJson());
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
