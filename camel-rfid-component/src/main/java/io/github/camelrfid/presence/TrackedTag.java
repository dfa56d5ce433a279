package io.github.camelrfid.presence;

import io.github.camelrfid.event.TagRead;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The mutable state of one tag from its first read to its departure: its zone, and the sightings that keep it present.
 */
final class TrackedTag {
    /** The tag's first read, without the antenna and RSSI, which apply only to a single read. */
    final TagRead identity;

    /** Null until the tag has arrived. */
    @Nullable
    String zone;

    /** The head of a list that is linked through {@link Sighting#nextOfTag}. */
    @Nullable
    Sighting firstSighting;

    String reader;
    long readCount;

    // Arrivals, moves and departures are decided from these times. In a tracker created with PresenceTracker.live they
    // are monotonic, like the times of the sightings.
    long firstMillis;
    long lastMillis;
    long lastInZoneMillis;

    // The wall-clock times of the first and last read. They only appear in events and states.
    long firstSeenEpochMillis;
    long lastSeenEpochMillis;

    TrackedTag(TagRead read, String reader, long millis, long epochMillis) {
        this.identity = new TagRead(
                read.tagType(),
                read.tagId(),
                read.pc(),
                null,
                null,
                read.data(),
                new TagRead.Details(read.xpc(), read.tid()));
        this.reader = reader;
        this.firstMillis = millis;
        this.lastMillis = millis;
        this.lastInZoneMillis = millis;
        this.firstSeenEpochMillis = epochMillis;
        this.lastSeenEpochMillis = epochMillis;
    }

    /** Rebuilds a tag from its stored state. {@code lastMillis} is the tracker's time for the state's last read. */
    static TrackedTag restore(TagState.StoredTagState state, long lastMillis, Function<String, ReadingClock> clocks) {
        long offsetMillis = state.lastSeen().toEpochMilli() - lastMillis;
        long firstSeen = state.firstSeen().toEpochMilli();
        // The names are interned, because each restored tag would otherwise hold its own copies.
        TrackedTag tag = new TrackedTag(
                state.tag(), state.reader().intern(), Math.min(firstSeen - offsetMillis, lastMillis), firstSeen);
        tag.zone = state.zone() == null ? null : state.zone().intern();
        tag.lastMillis = lastMillis;
        tag.lastSeenEpochMillis = state.lastSeen().toEpochMilli();
        tag.lastInZoneMillis = state.lastSeenInZone().toEpochMilli() - offsetMillis;
        tag.readCount = state.readCount();
        for (TagState.StoredSighting stored : state.sightings()) {
            long sightedMillis = stored.lastSeen().toEpochMilli() - offsetMillis;
            tag.touchSighting(clocks.apply(stored.reader()), stored.zone().intern(), sightedMillis)
                    .restore(stored, offsetMillis);
        }
        return tag;
    }

    /**
     * Returns a snapshot. The tracker's times are converted to wall-clock times by adding the offset that the two
     * clocks had at the last read.
     */
    TagState export() {
        long offsetMillis = lastSeenEpochMillis - lastMillis;
        List<TagState.StoredSighting> sightings = new ArrayList<>();
        for (Sighting sighting = firstSighting; sighting != null; sighting = sighting.nextOfTag) {
            sightings.add(0, sighting.export(offsetMillis));
        }
        return new TagState(new TagState.StoredTagState(
                identity,
                zone,
                reader,
                Instant.ofEpochMilli(firstSeenEpochMillis),
                Instant.ofEpochMilli(lastSeenEpochMillis),
                Instant.ofEpochMilli(lastInZoneMillis + offsetMillis),
                readCount,
                sightings));
    }

    Sighting record(TagRead read, ReadingClock clock, String readZone, long millis, long epochMillis) {
        Sighting sighting = touchSighting(clock, readZone, millis);
        sighting.record(read, millis);
        readCount++;
        if (millis < firstMillis) {
            firstMillis = millis;
            firstSeenEpochMillis = epochMillis;
        }
        if (millis >= lastMillis) {
            lastMillis = millis;
            lastSeenEpochMillis = epochMillis;
        }
        if (readZone.equals(zone) && millis >= lastInZoneMillis) {
            lastInZoneMillis = millis;
            reader = clock.reader;
        }
        return sighting;
    }

    void enterZoneOf(Sighting sighting) {
        zone = sighting.zone;
        reader = sighting.clock.reader;
        lastInZoneMillis = sighting.lastMillis;
    }

    boolean isSeenInZone() {
        Sighting sighting = firstSighting;
        while (sighting != null && !sighting.zone.equals(zone)) {
            sighting = sighting.nextOfTag;
        }
        return sighting != null;
    }

    void removeSighting(Sighting removed) {
        removed.clock.remove(removed);
        if (firstSighting == removed) {
            firstSighting = removed.nextOfTag;
        }
        for (Sighting sighting = firstSighting; sighting != null; sighting = sighting.nextOfTag) {
            if (sighting.nextOfTag == removed) {
                sighting.nextOfTag = removed.nextOfTag;
            }
        }
    }

    /** Finds or creates the sighting for this reader and zone, and restarts its expiry time. */
    private Sighting touchSighting(ReadingClock clock, String readZone, long millis) {
        for (Sighting sighting = firstSighting; sighting != null; sighting = sighting.nextOfTag) {
            if (sighting.clock == clock && sighting.zone.equals(readZone)) {
                clock.refresh(sighting);
                return sighting;
            }
        }
        Sighting sighting = new Sighting(this, clock, readZone, millis);
        sighting.nextOfTag = firstSighting;
        firstSighting = sighting;
        clock.add(sighting);
        return sighting;
    }
}
