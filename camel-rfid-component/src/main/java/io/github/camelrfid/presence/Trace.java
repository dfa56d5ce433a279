package io.github.camelrfid.presence;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRead;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One reader's recent reads of one tag in one zone. There are millions, so it holds primitives and is itself the node of
 * two lists: its clock's and its tag's.
 */
final class Trace {
    private static final int NO_ANTENNA = Integer.MIN_VALUE;

    final TrackedTag tag;
    final ReadingClock clock;
    final String zone;

    ReadingClock.Stamp stamp;

    @Nullable
    Trace older;

    @Nullable
    Trace newer;

    @Nullable
    Trace sibling;

    long firstMillis;
    long lastMillis;

    private int antenna = NO_ANTENNA;

    /** The last eight signals in dBm, a byte each, the latest lowest. */
    private long signals;

    private int signalCount;

    Trace(TrackedTag tag, ReadingClock clock, String zone, long millis) {
        this.tag = tag;
        this.clock = clock;
        this.zone = zone;
        this.stamp = clock.stamp();
        this.firstMillis = millis;
        this.lastMillis = millis;
    }

    void record(TagRead read, long millis) {
        firstMillis = Math.min(firstMillis, millis);
        if (millis < lastMillis) {
            return;
        }
        if (!clock.isRecent(lastMillis, millis)) {
            signalCount = 0;
        }
        lastMillis = millis;
        setAntenna(read.antenna());
        Integer rssiDbm = read.rssiDbm();
        if (rssiDbm != null) {
            addSignal(rssiDbm);
        }
    }

    int signalCount() {
        return signalCount;
    }

    /** The signal of the latest read at 0, of the one before at 1, and so on. */
    int signalDbm(int age) {
        return (byte) (signals >> (Byte.SIZE * age));
    }

    /** The latest read, as far as it is kept. */
    TagEvent lastRead(long atMillis) {
        TagRead id = tag.identity;
        Integer rssiDbm = signalCount == 0 ? null : signalDbm(0);
        TagRead read = new TagRead(id.tagType(), id.tagId(), id.pc(), antenna(), rssiDbm, id.data(), id.xpc());
        return TagEvent.of(read, clock.reader, Instant.ofEpochMilli(atMillis));
    }

    /** @param offsetMillis how far the wall clock is ahead of the times of this trace */
    TagState.Sighting export(long offsetMillis) {
        List<Integer> rssiDbm = new ArrayList<>();
        for (int age = signalCount - 1; age >= 0; age--) {
            rssiDbm.add(signalDbm(age));
        }
        Instant first = Instant.ofEpochMilli(firstMillis + offsetMillis);
        Instant last = Instant.ofEpochMilli(lastMillis + offsetMillis);
        return new TagState.Sighting(clock.reader, zone, antenna(), first, last, rssiDbm);
    }

    void restore(TagState.Sighting sighting, long offsetMillis) {
        firstMillis = sighting.firstSeen().toEpochMilli() - offsetMillis;
        setAntenna(sighting.antenna());
        sighting.rssiDbm().forEach(this::addSignal);
    }

    private @Nullable Integer antenna() {
        return antenna == NO_ANTENNA ? null : antenna;
    }

    private void setAntenna(@Nullable Integer number) {
        antenna = number == null ? NO_ANTENNA : number;
    }

    private void addSignal(int dbm) {
        signals = (signals << Byte.SIZE) | (Math.max(Byte.MIN_VALUE, Math.min(Byte.MAX_VALUE, dbm)) & 0xFF);
        signalCount = Math.min(signalCount + 1, Long.BYTES);
    }
}
