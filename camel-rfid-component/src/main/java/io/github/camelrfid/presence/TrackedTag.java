package io.github.camelrfid.presence;

import io.github.camelrfid.event.TagRead;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One stay of one tag: where it is, and the traces that keep it there. */
final class TrackedTag {
    /** Without antenna and signal, which belong to a single read. */
    final TagRead identity;

    /** Null until the tag has arrived. */
    @Nullable
    String zone;

    /** The first of a list through {@link Sighting#nextOfTag}. */
    @Nullable
    Sighting firstSighting;

    String reader;
    long readCount;

    // These times decide. In a live tracker they are monotonic, like the times of the traces.
    long firstMillis;
    long lastMillis;
    long lastInZoneMillis;

    // These are the times that the first and the last read carried. They are only shown.
    long firstSeenEpochMillis;
    long lastSeenEpochMillis;

    TrackedTag(TagRead read, String reader, long millis, long epochMillis) {
        this.identity = new TagRead(read.tagType(), read.tagId(), read.pc(), null, null, read.data(), read.xpc());
        this.reader = reader;
        this.firstMillis = millis;
        this.lastMillis = millis;
        this.lastInZoneMillis = millis;
        this.firstSeenEpochMillis = epochMillis;
        this.lastSeenEpochMillis = epochMillis;
    }

    /** @param lastMillis the time that the tracker assigns to the last read of the state */
    static TrackedTag restore(TagState.Stay state, long lastMillis, Function<String, ReadingClock> clocks) {
        long offsetMillis = state.lastSeen().toEpochMilli() - lastMillis;
        long firstSeen = state.firstSeen().toEpochMilli();
        // Parsed names would otherwise be held once for each tag.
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

    /** The times that decide are exported at their distance from the last read. */
    TagState export() {
        long offsetMillis = lastSeenEpochMillis - lastMillis;
        List<TagState.StoredSighting> sightings = new ArrayList<>();
        for (Sighting sighting = firstSighting; sighting != null; sighting = sighting.nextOfTag) {
            sightings.add(0, sighting.export(offsetMillis));
        }
        return new TagState(new TagState.Stay(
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

    void removeSighting(Sighting gone) {
        gone.clock.remove(gone);
        if (firstSighting == gone) {
            firstSighting = gone.nextOfTag;
        }
        for (Sighting sighting = firstSighting; sighting != null; sighting = sighting.nextOfTag) {
            if (sighting.nextOfTag == gone) {
                sighting.nextOfTag = gone.nextOfTag;
            }
        }
    }

    /** Finds or makes the trace, and marks it as just seen. */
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
