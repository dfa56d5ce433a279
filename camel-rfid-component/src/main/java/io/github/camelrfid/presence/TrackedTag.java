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
    long firstMillis;
    long lastMillis;
    long lastInZoneMillis;
    long readCount;

    TrackedTag(TagRead read, String reader, long millis) {
        this.identity = new TagRead(read.tagType(), read.tagId(), read.pc(), null, null, read.data());
        this.reader = reader;
        this.firstMillis = millis;
        this.lastMillis = millis;
        this.lastInZoneMillis = millis;
    }

    static TrackedTag restore(TagState.Stay state, Function<String, ReadingClock> clocks) {
        // Parsed names would otherwise be held once for each tag.
        TrackedTag tag = new TrackedTag(
                state.tag(), state.reader().intern(), state.firstSeen().toEpochMilli());
        tag.zone = state.zone() == null ? null : state.zone().intern();
        tag.lastMillis = state.lastSeen().toEpochMilli();
        tag.lastInZoneMillis = state.lastSeenInZone().toEpochMilli();
        tag.readCount = state.readCount();
        for (TagState.Sighting sighting : state.sightings()) {
            long lastMillis = sighting.lastSeen().toEpochMilli();
            tag.trace(clocks.apply(sighting.reader()), sighting.zone().intern(), lastMillis)
                    .restore(sighting);
        }
        return tag;
    }

    TagState export() {
        List<TagState.Sighting> sightings = new ArrayList<>();
        for (Trace trace = traces; trace != null; trace = trace.sibling) {
            sightings.add(0, trace.export());
        }
        return new TagState(new TagState.Stay(
                identity,
                zone,
                reader,
                Instant.ofEpochMilli(firstMillis),
                Instant.ofEpochMilli(lastMillis),
                Instant.ofEpochMilli(lastInZoneMillis),
                readCount,
                sightings));
    }

    Trace record(TagRead read, ReadingClock clock, String readZone, long millis) {
        Trace trace = trace(clock, readZone, millis);
        trace.record(read, millis);
        readCount++;
        firstMillis = Math.min(firstMillis, millis);
        lastMillis = Math.max(lastMillis, millis);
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
