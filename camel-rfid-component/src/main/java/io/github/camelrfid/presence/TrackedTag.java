package io.github.camelrfid.presence;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The mutable state of one tag from its first read to its departure: its zone, and each reader's recent reads of the
 * tag.
 */
final class TrackedTag {
    final TagId key;

    /**
     * The tag's first read, or its first read with a TID once there is one. The antenna and RSSI are null, because they
     * apply only to a single read.
     */
    TagRead identity;

    /** Null until the tag has arrived. */
    @Nullable
    String zone;

    /**
     * The first element of a linked list that holds the tag's recent reads, with one element for each reader and zone.
     */
    @Nullable
    Sighting firstSighting;

    String reader;
    long readCount;

    /**
     * The longest recent interval between two reads of the tag, whichever zones they came from. A tag that is read
     * rarely gets a longer departure timeout.
     */
    float gapSeconds;

    /** How much the tag's RSSI usually changes from read to read. */
    float noiseDb;

    /** Null unless the tracker reports passages. */
    @Nullable
    PassageDetector passageDetector;

    // The times of the tag's first read, its last read, and its last read in its current zone. The tracker uses them to
    // decide when the tag arrives, moves and departs. They come from a monotonic clock if the tracker was created with
    // PresenceTracker.live(), and otherwise from the reads' timestamps.
    long firstMillis;
    long lastMillis;
    long lastInZoneMillis;

    // The wall-clock times of the first and last read. They only appear in events and states.
    long firstSeenEpochMillis;
    long lastSeenEpochMillis;

    TrackedTag(TagId key, TagRead read, String reader, long millis, long epochMillis) {
        this.key = key;
        this.identity = identityOf(read);
        this.reader = reader;
        this.firstMillis = millis;
        this.lastMillis = millis;
        this.lastInZoneMillis = millis;
        this.firstSeenEpochMillis = epochMillis;
        this.lastSeenEpochMillis = epochMillis;
    }

    static TagRead identityOf(TagRead read) {
        TagRead.Details details = new TagRead.Details(read.xpc(), read.tid());
        return new TagRead(read.tagType(), read.tagId(), read.pc(), null, null, read.data(), details);
    }

    /**
     * Rebuilds a tag from its stored state. {@code lastMillis} is the time of the tag's last read on the tracker's own
     * clock, which may differ from the wall clock.
     */
    static TrackedTag restore(
            TagId key, TagState.StoredTagState state, long lastMillis, Function<String, ReaderActiveTimeClock> clocks) {
        long offsetMillis = state.lastSeen().toEpochMilli() - lastMillis;
        long firstSeen = state.firstSeen().toEpochMilli();
        // The names are interned, because each restored tag would otherwise hold its own copies.
        TrackedTag tag = new TrackedTag(
                key, state.tag(), state.reader().intern(), Math.min(firstSeen - offsetMillis, lastMillis), firstSeen);
        tag.zone = state.zone() == null ? null : state.zone().intern();
        tag.lastMillis = lastMillis;
        tag.lastSeenEpochMillis = state.lastSeen().toEpochMilli();
        tag.lastInZoneMillis = state.lastSeenInZone().toEpochMilli() - offsetMillis;
        tag.readCount = state.readCount();
        for (TagState.StoredSighting stored : state.sightings()) {
            long sightedMillis = stored.lastSeen().toEpochMilli() - offsetMillis;
            tag.sightingOf(clocks.apply(stored.reader()), stored.zone().intern(), sightedMillis)
                    .restore(stored, offsetMillis);
        }
        return tag;
    }

    /**
     * Returns a snapshot of this tag, with wall-clock times. The tracker's own clock may differ from the wall clock, so
     * the difference that was measured at the tag's last read is added to the tracker's times.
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

    void record(Sighting sighting, TagRead read, long millis, long epochMillis) {
        sighting.clock.refresh(sighting);
        sighting.record(read, millis);
        if (read.tid() != null && identity.tid() == null) {
            identity = identityOf(read);
        }
        readCount++;
        if (millis < firstMillis) {
            firstMillis = millis;
            firstSeenEpochMillis = epochMillis;
        }
        if (millis >= lastMillis) {
            lastMillis = millis;
            lastSeenEpochMillis = epochMillis;
        }
        if (sighting.zone.equals(zone) && millis >= lastInZoneMillis) {
            lastInZoneMillis = millis;
            reader = sighting.clock.reader;
        }
    }

    void enterZoneOf(Sighting sighting) {
        zone = sighting.zone;
        reader = sighting.clock.reader;
        lastInZoneMillis = sighting.lastMillis;
        for (Sighting each = firstSighting; each != null; each = each.nextOfTag) {
            each.evidenceDb = 0;
        }
    }

    @Nullable
    Sighting latestSighting() {
        Sighting latest = firstSighting;
        for (Sighting sighting = firstSighting; sighting != null; sighting = sighting.nextOfTag) {
            if (latest == null || sighting.lastMillis > latest.lastMillis) {
                latest = sighting;
            }
        }
        return latest;
    }

    /** Returns true if the departure timeout has passed for every reader and zone that saw the tag. */
    boolean isSilent() {
        Sighting sighting = firstSighting;
        while (sighting != null && sighting.isSilent) {
            sighting = sighting.nextOfTag;
        }
        return sighting == null;
    }

    boolean isSeenInZone() {
        Sighting sighting = firstSighting;
        while (sighting != null && !sighting.zone.equals(zone)) {
            sighting = sighting.nextOfTag;
        }
        return sighting != null;
    }

    void removeSightings() {
        while (firstSighting != null) {
            removeSighting(firstSighting);
        }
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

    /**
     * Returns the object that holds this tag's recent reads by one reader in one zone, and creates it if there is none.
     */
    Sighting sightingOf(ReaderActiveTimeClock clock, String readZone, long millis) {
        for (Sighting sighting = firstSighting; sighting != null; sighting = sighting.nextOfTag) {
            if (sighting.clock == clock && sighting.zone.equals(readZone)) {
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
