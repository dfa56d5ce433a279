package io.github.camelrfid.presence;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.event.TagRead;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a tracker knows of one tag at one moment: an answer to "what is here?", and a value for a state store.
 *
 * @param tag type, id, PC and data, as first read
 * @param zone where the tag is or last was; null before it has arrived
 * @param reader the reader that last saw it there
 * @param firstSeen the earliest read of this stay
 * @param lastSeen the latest read, in any zone
 * @param lastSeenInZone the latest read in {@code zone}
 * @param readCount the reads of this stay, in all zones
 * @param sightings who has seen the tag and not yet missed it; empty once it has departed
 */
public record TagState(
        TagRead tag,
        @Nullable String zone,
        String reader,
        Instant firstSeen,
        Instant lastSeen,
        Instant lastSeenInZone,
        long readCount,
        List<Sighting> sightings) {

    /**
     * One reader's view of the tag in one zone.
     *
     * @param reader the reader's name
     * @param zone the zone of the antennas that read the tag
     * @param antenna that of the latest read
     * @param firstSeen the earliest read
     * @param lastSeen the latest read
     * @param rssiDbm the signal of up to eight recent reads, oldest first
     */
    public record Sighting(
            String reader,
            String zone,
            @Nullable Integer antenna,
            Instant firstSeen,
            Instant lastSeen,
            List<Integer> rssiDbm) {
        /** Copies the list. */
        public Sighting {
            requireNonNull(reader, "reader is missing");
            requireNonNull(zone, "zone is missing");
            requireNonNull(firstSeen, "firstSeen is missing");
            requireNonNull(lastSeen, "lastSeen is missing");
            rssiDbm = List.copyOf(requireNonNull(rssiDbm, "rssiDbm is missing"));
        }
    }

    /** Copies the list. */
    public TagState {
        requireNonNull(requireNonNull(tag, "tag is missing").tagId(), "tagId is missing");
        requireNonNull(tag.tagType(), "tagType is missing");
        requireNonNull(reader, "reader is missing");
        requireNonNull(firstSeen, "firstSeen is missing");
        requireNonNull(lastSeen, "lastSeen is missing");
        requireNonNull(lastSeenInZone, "lastSeenInZone is missing");
        sightings = List.copyOf(requireNonNull(sightings, "sightings is missing"));
    }

    /**
     * Reads what {@link #toJson} wrote. Fields that it does not know are passed over.
     *
     * @throws IllegalArgumentException saying what is missing or wrong
     */
    public static TagState fromJson(String json) {
        return StateJson.read(json);
    }

    /** One line of JSON. */
    public String toJson() {
        return StateJson.write(this);
    }
}
