package io.github.camelrfid.event;

import com.fasterxml.jackson.annotation.JsonCreator;
import io.github.camelrfid.gs1.Epc;
import io.github.camelrfid.internal.text.Hex;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * An event about one tag: a read, an arrival, a move, a departure or a passage. An accessor returns null if the reader does not
 * report the value, or if the event's type does not have it.
 */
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

    /** Creates a {@code read} event. */
    public static TagEvent of(TagRead read, String reader, Instant time) {
        return new TagEvent(new EventId(), EventType.READ, time, reader, read, null);
    }

    /** Like {@link RfidEvent#fromJson}, but the event must be a tag event. */
    public static TagEvent fromJson(String json) {
        return EventJsonReader.cast(TagEvent.class, EventJsonReader.read(json));
    }

    /** Like {@link RfidEvent#fromMap}, but the event must be a tag event. */
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static TagEvent fromMap(Map<String, ?> fields) {
        return EventJsonReader.cast(TagEvent.class, EventJsonReader.read(fields));
    }

    /** Creates an {@code arrived} event with the tag, reader and time of this event. */
    public TagEvent arrived(String zone) {
        return derive(EventType.ARRIVED, new Presence(zone, null, null, null, null));
    }

    /** Creates a {@code moved} event with the tag, reader and time of this event. */
    public TagEvent moved(String zone, String fromZone) {
        return derive(EventType.MOVED, new Presence(zone, fromZone, null, null, null));
    }

    /** Creates a {@code departed} event with the tag, reader and time of this event. */
    public TagEvent departed(String zone, Instant firstSeen, Instant lastSeen, long readCount) {
        return derive(EventType.DEPARTED, new Presence(zone, null, firstSeen, lastSeen, readCount));
    }

    /** Creates a {@code passed} event with the tag, reader and time of this event. */
    public TagEvent passed(String zone, String fromZone) {
        return derive(EventType.PASSED, new Presence(zone, fromZone, null, null, null));
    }

    private TagEvent derive(EventType type, Presence presence) {
        return new TagEvent(new EventId(), type, time(), reader(), read, presence);
    }

    @Override
    public TagEvent withEventId(UUID id) {
        return new TagEvent(new EventId(id), type(), time(), reader(), read, presence);
    }

    /** Returns the values that the reader reported for the tag. */
    public TagRead read() {
        return read;
    }

    /** Returns the tag's air protocol. */
    public TagType tagType() {
        return read.tagType();
    }

    /** Returns the tag's EPC or UID. */
    public TagId tagId() {
        return read.tagId();
    }

    /** Returns the Gen2 protocol control (PC) word as four hex digits. */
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

    /** Returns the number of the antenna that read the tag, as the reader numbers its antennas. */
    public @Nullable Integer antenna() {
        return read.antenna();
    }

    /** Returns the strength of the tag's signal in dBm. */
    public @Nullable Integer rssiDbm() {
        return read.rssiDbm();
    }

    /** Returns additional tag memory in hex, if the reader is configured to include it in each read. */
    public @Nullable String data() {
        return read.data();
    }

    /** Returns the start of the tag's TID bank in hex, if the reader sent it. The chip's maker writes the TID. */
    public @Nullable String tid() {
        return read.tid();
    }

    /** Returns the time of the read on the reader's own clock, which can be wrong. */
    public @Nullable Instant readerTime() {
        return read.readerTime();
    }

    /** Returns how many reads of the tag the reader merged into this read. */
    public @Nullable Integer seenCount() {
        return read.seenCount();
    }

    /** Returns the frequency of the channel on which the tag was read, in kHz. */
    public @Nullable Integer frequencyKhz() {
        return read.frequencyKhz();
    }

    /** Returns the phase angle of the tag's signal in radians. */
    public @Nullable Double phaseRadians() {
        return read.phaseRadians();
    }

    /** Returns the Doppler shift of the tag's signal in Hz. */
    public @Nullable Double dopplerHz() {
        return read.dopplerHz();
    }

    /** Returns the decoded EPC, or null if the tag id is not a valid EPC. The id is decoded again on every call. */
    public @Nullable Epc epc() {
        return read.epc();
    }

    /**
     * Returns the tag's current zone, its last zone for a {@code departed} event, or the zone that it crossed into
     * for a {@code passed} event. A {@code read} event has no zone.
     */
    public @Nullable String zone() {
        return presence == null ? null : presence.zone();
    }

    /** Returns the tag's previous zone. Only {@code moved} and {@code passed} events have this value. */
    public @Nullable String fromZone() {
        return presence == null ? null : presence.fromZone();
    }

    /** Returns when the tag was first read. Only a {@code departed} event has this value. */
    public @Nullable Instant firstSeen() {
        return presence == null ? null : presence.firstSeen();
    }

    /** Returns when the tag was last read. Only a {@code departed} event has this value. */
    public @Nullable Instant lastSeen() {
        return presence == null ? null : presence.lastSeen();
    }

    /** Returns how many times the tag was read while present. Only a {@code departed} event has this value. */
    public @Nullable Long readCount() {
        return presence == null ? null : presence.readCount();
    }
}
