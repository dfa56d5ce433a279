package io.github.camelrfid.presence;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.gs1.Epc;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a tracker knows of one tag at one moment: an answer to "what is here?", and a value for a state store. Immutable. */
public final class TagState {
    /**
     * The stored form. Its names are those of the JSON, which later versions must go on reading.
     *
     * @param tag type, id, PC and data, as first read
     * @param lastSeenInZone the latest read in {@code zone}
     * @param sightings who has seen the tag and not yet missed it; empty once it has departed
     */
    record Stay(
            TagRead tag,
            @Nullable String zone,
            String reader,
            Instant firstSeen,
            Instant lastSeen,
            Instant lastSeenInZone,
            long readCount,
            List<StoredSighting> sightings) {
        Stay {
            requireNonNull(tag, "tag is missing");
            requireNonNull(reader, "reader is missing");
            requireNonNull(firstSeen, "firstSeen is missing");
            requireNonNull(lastSeen, "lastSeen is missing");
            requireNonNull(lastSeenInZone, "lastSeenInZone is missing");
            sightings = List.copyOf(requireNonNull(sightings, "sightings is missing"));
        }
    }

    /**
     * One reader's view of the tag in one zone.
     *
     * @param antenna that of the latest read
     * @param rssiDbm the signal of up to eight recent reads, oldest first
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

    final Stay stay;

    TagState(Stay stay) {
        this.stay = stay;
    }

    /**
     * Reads what {@link #toJson} wrote. Fields that it does not know are passed over.
     *
     * @throws IllegalArgumentException saying what is missing or wrong
     */
    public static TagState fromJson(String json) {
        return new TagState(TagStateJson.read(json));
    }

    /** One line of JSON, with all that {@link PresenceTracker#restore} needs. Its fields are the tracker's own affair. */
    public String toJson() {
        return TagStateJson.write(stay);
    }

    /** The air protocol. */
    public TagType tagType() {
        return stay.tag().tagType();
    }

    /** The EPC or UID. */
    public TagId tagId() {
        return stay.tag().tagId();
    }

    /** The GS1 identity, if the id is a valid EPC. It is decoded at each call. */
    public @Nullable Epc epc() {
        return stay.tag().epc();
    }

    /** Where the tag is, or was when it departed. It has none before it has arrived. */
    public @Nullable String zone() {
        return stay.zone();
    }

    /** Whether it has arrived and not departed. */
    public boolean isPresent() {
        return stay.zone() != null && !stay.sightings().isEmpty();
    }

    /** The reader that last saw it in its zone. */
    public String reader() {
        return stay.reader();
    }

    /** The earliest read of this stay. */
    public Instant firstSeen() {
        return stay.firstSeen();
    }

    /** The latest read, in any zone. */
    public Instant lastSeen() {
        return stay.lastSeen();
    }

    /** The reads of this stay, in all zones. */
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
