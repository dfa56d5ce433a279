package io.github.camelrfid.event;

import com.fasterxml.jackson.annotation.JsonCreator;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** All reads of one poll. It is no {@code List}, which Kafka would send as many records. */
public final class TagRound extends RfidEvent {
    private final List<TagEvent> tags;
    private final boolean incomplete;

    TagRound(EventId id, Instant time, String reader, List<TagEvent> tags, boolean incomplete) {
        super(id, EventType.ROUND, time, reader);
        this.tags = List.copyOf(tags);
        this.incomplete = incomplete;
    }

    /** A new {@code round} event. */
    public static TagRound of(List<TagEvent> tags, boolean incomplete, String reader, Instant time) {
        return new TagRound(new EventId(), time, reader, tags, incomplete);
    }

    /** As {@link RfidEvent#fromJson}, for a round. */
    public static TagRound fromJson(String json) {
        return EventJsonReader.cast(TagRound.class, EventJsonReader.read(json));
    }

    /** As {@link RfidEvent#fromMap}, for a round. */
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static TagRound fromMap(Map<String, ?> fields) {
        return EventJsonReader.cast(TagRound.class, EventJsonReader.read(fields));
    }

    @Override
    public TagRound withEventId(UUID id) {
        return new TagRound(new EventId(id), time(), reader(), tags, incomplete);
    }

    /** The reads, in the reader's order. */
    public List<TagEvent> tags() {
        return tags;
    }

    /** Whether the poll broke off, so that a tag that is not listed may still be there. */
    public boolean incomplete() {
        return incomplete;
    }
}
