package io.github.camelrfid.event;

import com.fasterxml.jackson.annotation.JsonCreator;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.text.Hex;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A tag was read, or it arrived, moved or departed. What is unknown is null. */
public final class TagEvent extends RfidEvent {
    /** The fields that only presence events have. */
    record Presence(
            String zone,
            @Nullable String fromZone,
            @Nullable Instant firstSeen,
            @Nullable Instant lastSeen,
            @Nullable Long readCount) {}

    private final TagRead read;
    private final @Nullable Presence presence;

    TagEvent(EventId id, EventType type, Instant time, String reader, TagRead read, @Nullable Presence presence) {
        super(id, type, time, reader);
        this.read = read;
        this.presence = presence;
    }

    /** A new {@code read} event. */
    public static TagEvent of(TagRead read, String reader, Instant time) {
        return new TagEvent(new EventId(), EventType.READ, time, reader, read, null);
    }

    /** As {@link RfidEvent#fromJson}, for an event about one tag. */
    public static TagEvent fromJson(String json) {
        return EventJsonReader.cast(TagEvent.class, EventJsonReader.read(json));
    }

    /** As {@link RfidEvent#fromMap}, for an event about one tag. */
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static TagEvent fromMap(Map<String, ?> fields) {
        return EventJsonReader.cast(TagEvent.class, EventJsonReader.read(fields));
    }

    /** A new {@code arrived} event with this one's tag, reader and time. */
    public TagEvent arrived(String zone) {
        return derive(EventType.ARRIVED, new Presence(zone, null, null, null, null));
    }

    /** A new {@code moved} event with this one's tag, reader and time. */
    public TagEvent moved(String zone, String fromZone) {
        return derive(EventType.MOVED, new Presence(zone, fromZone, null, null, null));
    }

    /** A new {@code departed} event with this one's tag, reader and time. */
    public TagEvent departed(String zone, Instant firstSeen, Instant lastSeen, long readCount) {
        return derive(EventType.DEPARTED, new Presence(zone, null, firstSeen, lastSeen, readCount));
    }

    private TagEvent derive(EventType type, Presence presence) {
        return new TagEvent(new EventId(), type, time(), reader(), read, presence);
    }

    @Override
    public TagEvent withEventId(UUID id) {
        return new TagEvent(new EventId(id), type(), time(), reader(), read, presence);
    }

    /** All that the reader told. */
    public TagRead read() {
        return read;
    }

    /** The air protocol. */
    public TagType tagType() {
        return read.tagType();
    }

    /** The EPC or UID. */
    public TagId tagId() {
        return read.tagId();
    }

    /** The Gen2 protocol control word, as four hex digits. */
    public @Nullable String pc() {
        Integer pc = read.pc();
        return pc == null ? null : Hex.ofWord(pc);
    }

    /**
     * The one or two Gen2 extended protocol control (XPC) words in hex, if the tag sent any. They hold flags, such as a
     * sensor alarm, that can change between two reads.
     */
    public @Nullable String xpc() {
        return read.xpc();
    }

    /** The reader's own number of the antenna. */
    public @Nullable Integer antenna() {
        return read.antenna();
    }

    /** The strength of the tag's signal. */
    public @Nullable Integer rssiDbm() {
        return read.rssiDbm();
    }

    /** Extra bank data in hex, where the reader adds it to a read. */
    public @Nullable String data() {
        return read.data();
    }

    /** The GS1 identity, if the id is a valid EPC. It is decoded at each call. */
    public @Nullable Epc epc() {
        return read.epc();
    }

    /** Where the tag is, or was when it departed. A {@code read} has none. */
    public @Nullable String zone() {
        return presence == null ? null : presence.zone();
    }

    /** Where a tag that {@code moved} was before. */
    public @Nullable String fromZone() {
        return presence == null ? null : presence.fromZone();
    }

    /** When a tag that {@code departed} was first read. */
    public @Nullable Instant firstSeen() {
        return presence == null ? null : presence.firstSeen();
    }

    /** When a tag that {@code departed} was last read. */
    public @Nullable Instant lastSeen() {
        return presence == null ? null : presence.lastSeen();
    }

    /** How often a tag that {@code departed} was read. */
    public @Nullable Long readCount() {
        return presence == null ? null : presence.readCount();
    }
}
