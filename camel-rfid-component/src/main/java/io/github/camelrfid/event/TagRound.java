package io.github.camelrfid.event;

import com.fasterxml.jackson.annotation.JsonCreator;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/**
 * An event that holds all reads of one poll. This class does not implement {@code List}, because Camel's Kafka producer
 * would send a list as several records.
 */
public final class TagRound extends RfidEvent {
    private final List<TagEvent> tags;
    private final boolean incomplete;

    TagRound(EventId id, Instant time, String reader, List<TagEvent> tags, boolean incomplete) {
        super(id, EventType.ROUND, time, reader);
        this.tags = List.copyOf(tags);
        this.incomplete = incomplete;
    }

    /** Creates a {@code round} event. */
    public static TagRound of(List<TagEvent> tags, boolean incomplete, String reader, Instant time) {
        return new TagRound(new EventId(), time, reader, tags, incomplete);
    }

    /** Like {@link RfidEvent#fromJson}, but the event must be a round. */
    public static TagRound fromJson(String json) {
        return EventJsonReader.cast(TagRound.class, EventJsonReader.read(json));
    }

    /** Like {@link RfidEvent#fromMap}, but the event must be a round. */
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static TagRound fromMap(Map<String, ?> fields) {
        return EventJsonReader.cast(TagRound.class, EventJsonReader.read(fields));
    }

    @Override
    public TagRound withEventId(UUID id) {
        return new TagRound(new EventId(id), time(), reader(), tags, incomplete);
    }

    /** Returns the reads in the order in which the reader reported them. */
    public List<TagEvent> tags() {
        return tags;
    }

    /** Returns whether the poll ended early. If so, a tag that is not listed may still be in the field. */
    public boolean incomplete() {
        return incomplete;
    }
}
