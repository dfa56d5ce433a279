package io.github.camelrfid.presence;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.gs1.Epc;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An immutable snapshot of what a {@link PresenceTracker} knows about one tag. It describes a tag that is in a zone,
 * and can be saved in a state store and restored later.
 */
public final class TagState {
    /**
     * The stored form of a tag's state, which covers the period from its first read to its departure. The names of this
     * record's components are the JSON field names, so do not rename them: later versions must still read the stored
     * JSON.
     *
     * @param tag the tag's type, id, PC and data, as first read
     * @param lastSeenInZone the time of the latest read in {@code zone}
     * @param sightings the readers that currently see the tag; empty after the tag has departed
     */
    record StoredTagState(
            TagRead tag,
            @Nullable String zone,
            String reader,
            Instant firstSeen,
            Instant lastSeen,
            Instant lastSeenInZone,
            long readCount,
            List<StoredSighting> sightings) {
        StoredTagState {
            requireNonNull(tag, "tag is missing");
            requireNonNull(reader, "reader is missing");
            requireNonNull(firstSeen, "firstSeen is missing");
            requireNonNull(lastSeen, "lastSeen is missing");
            requireNonNull(lastSeenInZone, "lastSeenInZone is missing");
            sightings = List.copyOf(requireNonNull(sightings, "sightings is missing"));
        }
    }

    /**
     * One reader's recent reads of the tag in one zone.
     *
     * @param antenna the antenna of the latest read
     * @param rssiDbm the RSSI of up to eight recent reads, oldest first
     */
    record StoredSighting(
            String reader,
            String zone,
            @Nullable Integer antenna,
            Instant firstSeen,
            Instant lastSeen,
            List<Integer> rssiDbm) {
        StoredSighting {
            requireNonNull(reader, "reader is missing");
            requireNonNull(zone, "zone is missing");
            requireNonNull(firstSeen, "firstSeen is missing");
            requireNonNull(lastSeen, "lastSeen is missing");
            rssiDbm = List.copyOf(requireNonNull(rssiDbm, "rssiDbm is missing"));
        }
    }

    final StoredTagState stay;

    TagState(StoredTagState stay) {
        this.stay = stay;
    }

    /**
     * Creates the state of a tag that is present in a zone. Use this method to restore a tag if you have stored its
     * individual values, and not the output of {@link #toJson}.
     *
     * @param reader the reader that last saw the tag. The tag's departure timeout runs only while this reader is
     *     reading
     */
    public static TagState of(
            TagRead read, String zone, String reader, Instant firstSeen, Instant lastSeen, long readCount) {
        StoredSighting sighting = new StoredSighting(reader, zone, null, firstSeen, lastSeen, List.of());
        return new TagState(new StoredTagState(
                TrackedTag.identityOf(read),
                zone,
                reader,
                firstSeen,
                lastSeen,
                lastSeen,
                readCount,
                List.of(sighting)));
    }

    /**
     * Parses the output of {@link #toJson}. Unknown fields are ignored.
     *
     * @throws IllegalArgumentException if the JSON is malformed or a required field is missing
     */
    public static TagState fromJson(String json) {
        return new TagState(TagStateJson.read(json));
    }

    /**
     * Returns one line of JSON with everything that {@link PresenceTracker#restore} needs. Treat it as opaque: its
     * fields are not API.
     */
    public String toJson() {
        return TagStateJson.write(stay);
    }

    /** Returns the tag's identifying data, such as its type and id, as a read without an antenna or RSSI. */
    public TagRead read() {
        return stay.tag();
    }

    /** Returns the tag's TID in hex, or null if its reads had none. */
    public @Nullable String tid() {
        return stay.tag().tid();
    }

    /** Returns the tag's air protocol. */
    public TagType tagType() {
        return stay.tag().tagType();
    }

    /** Returns the tag's EPC or UID. */
    public TagId tagId() {
        return stay.tag().tagId();
    }

    /** Returns the decoded GS1 identity, or null if the id is not a valid EPC. It is decoded at each call. */
    public @Nullable Epc epc() {
        return stay.tag().epc();
    }

    /**
     * Returns the tag's current zone, or the zone from which it departed. Returns null if the tag has not yet arrived.
     */
    public @Nullable String zone() {
        return stay.zone();
    }

    /** Returns true if the tag has arrived and has not departed. */
    public boolean isPresent() {
        return stay.zone() != null && !stay.sightings().isEmpty();
    }

    /** Returns the name of the reader that last saw the tag in its zone. */
    public String reader() {
        return stay.reader();
    }

    /** Returns when the tag was first read. A tag that departs and returns starts again with a new time. */
    public Instant firstSeen() {
        return stay.firstSeen();
    }

    /** Returns the time of the latest read, in any zone. */
    public Instant lastSeen() {
        return stay.lastSeen();
    }

    /** Returns the number of reads since {@link #firstSeen}, in all zones. */
    public long readCount() {
        return stay.readCount();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TagState state && stay.equals(state.stay);
    }

    @Override
    public int hashCode() {
        return stay.hashCode();
    }

    @Override
    public String toString() {
        return toJson();
    }
}
