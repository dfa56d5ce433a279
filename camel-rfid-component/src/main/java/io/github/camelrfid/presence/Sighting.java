package io.github.camelrfid.presence;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRead;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One reader's recent reads of one tag in one zone. There can be millions of instances, so this class saves memory. It
 * uses primitive fields, and is itself the node of two linked lists: one for each reader (in
 * {@link ReaderActiveTimeClock}) and one for each tag (in {@link TrackedTag}).
 */
final class Sighting extends SightingExpiryQueue.Node {
    private static final int NO_ANTENNA = Integer.MIN_VALUE;

    final TrackedTag tag;
    final ReaderActiveTimeClock clock;
    final String zone;

    ReaderActiveTimeClock.Timestamp timestamp;

    @Nullable
    Sighting nextOfTag;

    long firstMillis;
    long lastMillis;

    /**
     * The longest recent time in which this reader and zone missed the tag while it was read elsewhere. That happens,
     * for example, when a reader uses its antennas in turn.
     */
    float gapSeconds = DepartureTimeout.ASSUMED_GAP_SECONDS;

    // The latest read by the zone's strongest antenna: its RSSI, its antenna number, and how long it came before the
    // latest read by any antenna of the zone.
    byte signalDbm;
    short signalAntenna;
    float signalAgeSeconds;

    /**
     * By how much this zone's RSSI has exceeded that of the tag's current zone, summed over the reads by
     * {@link MoveDetector}.
     */
    float evidenceDb;

    /**
     * True once this reader has not read the tag in this zone for so long that the tag departs unless it is read
     * elsewhere.
     */
    boolean isSilent;

    private int antenna = NO_ANTENNA;

    /** The last eight RSSI values in dBm, one byte each, with the latest in the lowest byte. */
    private long packedRssi;

    private byte rssiCount;

    Sighting(TrackedTag tag, ReaderActiveTimeClock clock, String zone, long millis) {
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

    long unseenNanos() {
        return clock.unseenNanos(this);
    }

    int rssiCount() {
        return rssiCount;
    }

    /** Returns a recent RSSI value: that of the latest read for age 0, of the read before it for age 1, and so on. */
    int rssiDbm(int age) {
        return (byte) (packedRssi >> (Byte.SIZE * age));
    }

    /** Rebuilds the latest read from the stored fields, as an event with the given time. */
    TagEvent lastRead(long atMillis) {
        TagRead id = tag.identity;
        Integer rssiDbm = rssiCount == 0 ? null : rssiDbm(0);
        TagRead read = new TagRead(id.tagType(), id.tagId(), id.pc(), antenna(), rssiDbm, id.data(), id.details());
        return TagEvent.of(read, clock.reader, Instant.ofEpochMilli(atMillis));
    }

    /**
     * Returns these reads in the form that a {@link TagState} stores. {@code offsetMillis} is added to their times to
     * convert them to wall-clock times.
     */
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
        signalDbm = (byte) rssiDbm(0);
    }

    private @Nullable Integer antenna() {
        return antenna == NO_ANTENNA ? null : antenna;
    }

    private void setAntenna(@Nullable Integer number) {
        antenna = number == null ? NO_ANTENNA : number;
    }

    static byte toByte(int dbm) {
        return (byte) Math.max(Byte.MIN_VALUE, Math.min(Byte.MAX_VALUE, dbm));
    }

    private void addRssi(int dbm) {
        packedRssi = (packedRssi << Byte.SIZE) | (toByte(dbm) & 0xFF);
        rssiCount = (byte) Math.min(rssiCount + 1, Long.BYTES);
    }
}
