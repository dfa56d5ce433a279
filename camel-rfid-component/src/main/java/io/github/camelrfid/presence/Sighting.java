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
final class Sighting {
    private static final int NO_ANTENNA = Integer.MIN_VALUE;

    final TrackedTag tag;
    final ReadingClock clock;
    final String zone;

    ReadingClock.Timestamp timestamp;

    @Nullable
    Sighting older;

    @Nullable
    Sighting newer;

    @Nullable
    Sighting nextOfTag;

    long firstMillis;
    long lastMillis;

    private int antenna = NO_ANTENNA;

    /** The last eight signals in dBm, a byte each, the latest lowest. */
    private long packedRssi;

    private int rssiCount;

    Sighting(TrackedTag tag, ReadingClock clock, String zone, long millis) {
        this.tag = tag;
        this.clock = clock;
        this.zone = zone;
        this.timestamp = clock.timestamp();
        this.firstMillis = millis;
        this.lastMillis = millis;
    }

    void record(TagRead read, long millis) {
        firstMillis = Math.min(firstMillis, millis);
        if (millis < lastMillis) {
            return;
        }
        if (!clock.isRecent(lastMillis, millis)) {
            rssiCount = 0;
        }
        lastMillis = millis;
        setAntenna(read.antenna());
        Integer rssiDbm = read.rssiDbm();
        if (rssiDbm != null) {
            addRssi(rssiDbm);
        }
    }

    int rssiCount() {
        return rssiCount;
    }

    /** The signal of the latest read at 0, of the one before at 1, and so on. */
    int rssiDbm(int age) {
        return (byte) (packedRssi >> (Byte.SIZE * age));
    }

    /** The latest read, as far as it is kept. */
    TagEvent lastRead(long atMillis) {
        TagRead id = tag.identity;
        Integer rssiDbm = rssiCount == 0 ? null : rssiDbm(0);
        TagRead read = new TagRead(id.tagType(), id.tagId(), id.pc(), antenna(), rssiDbm, id.data(), id.xpc());
        return TagEvent.of(read, clock.reader, Instant.ofEpochMilli(atMillis));
    }

    /** @param offsetMillis how far the wall clock is ahead of the times of this trace */
    TagState.StoredSighting export(long offsetMillis) {
        List<Integer> rssiDbm = new ArrayList<>();
        for (int age = rssiCount - 1; age >= 0; age--) {
            rssiDbm.add(rssiDbm(age));
        }
        Instant first = Instant.ofEpochMilli(firstMillis + offsetMillis);
        Instant last = Instant.ofEpochMilli(lastMillis + offsetMillis);
        return new TagState.StoredSighting(clock.reader, zone, antenna(), first, last, rssiDbm);
    }

    void restore(TagState.StoredSighting stored, long offsetMillis) {
        firstMillis = stored.firstSeen().toEpochMilli() - offsetMillis;
        setAntenna(stored.antenna());
        stored.rssiDbm().forEach(this::addRssi);
    }

    private @Nullable Integer antenna() {
        return antenna == NO_ANTENNA ? null : antenna;
    }

    private void setAntenna(@Nullable Integer number) {
        antenna = number == null ? NO_ANTENNA : number;
    }

    private void addRssi(int dbm) {
        packedRssi = (packedRssi << Byte.SIZE) | (Math.max(Byte.MIN_VALUE, Math.min(Byte.MAX_VALUE, dbm)) & 0xFF);
        rssiCount = Math.min(rssiCount + 1, Long.BYTES);
    }
}
