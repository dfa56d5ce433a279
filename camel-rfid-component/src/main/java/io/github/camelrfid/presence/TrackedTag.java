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

    /** The first of a list through {@link Trace#sibling}. */
    @Nullable
    Trace traces;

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
        for (TagState.Sighting sighting : state.sightings()) {
            long sightedMillis = sighting.lastSeen().toEpochMilli() - offsetMillis;
            tag.trace(clocks.apply(sighting.reader()), sighting.zone().intern(), sightedMillis)
                    .restore(sighting, offsetMillis);
        }
        return tag;
    }

    /** The times that decide are exported at their distance from the last read. */
    TagState export() {
        long offsetMillis = lastSeenEpochMillis - lastMillis;
        List<TagState.Sighting> sightings = new ArrayList<>();
        for (Trace trace = traces; trace != null; trace = trace.sibling) {
            sightings.add(0, trace.export(offsetMillis));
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

    Trace record(TagRead read, ReadingClock clock, String readZone, long millis, long epochMillis) {
        Trace trace = trace(clock, readZone, millis);
        trace.record(read, millis);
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
        return trace;
    }

    void enter(Trace trace) {
        zone = trace.zone;
        reader = trace.clock.reader;
        lastInZoneMillis = trace.lastMillis;
    }

    boolean isSeenInZone() {
        Trace trace = traces;
        while (trace != null && !trace.zone.equals(zone)) {
            trace = trace.sibling;
        }
        return trace != null;
    }

    void drop(Trace gone) {
        gone.clock.remove(gone);
        if (traces == gone) {
            traces = gone.sibling;
        }
        for (Trace trace = traces; trace != null; trace = trace.sibling) {
            if (trace.sibling == gone) {
                trace.sibling = gone.sibling;
            }
        }
    }

    /** Finds or makes the trace, and marks it as just seen. */
    private Trace trace(ReadingClock clock, String readZone, long millis) {
        for (Trace trace = traces; trace != null; trace = trace.sibling) {
            if (trace.clock == clock && trace.zone.equals(readZone)) {
                clock.refresh(trace);
                return trace;
            }
        }
        Trace trace = new Trace(this, clock, readZone, millis);
        trace.sibling = traces;
        traces = trace;
        clock.add(trace);
        return trace;
    }
}
