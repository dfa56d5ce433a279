package io.github.camelrfid.presence;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRead;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One reader's recent reads of one tag in one zone.
 *
 * <p>There can be millions of instances, so this class is designed to use little memory. It has primitive fields, and
 * it needs no separate list nodes: each instance is linked directly into its reader's list (in
 * {@link ReaderActiveTimeClock}) and its tag's list (in {@link TrackedTag}).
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
     * The longest recent interval in which other antennas read the tag, but this zone's antenna did not. Such intervals
     * occur, for example, when a reader uses its antennas in turn.
     */
    float gapSeconds = DepartureTimeout.ASSUMED_GAP_SECONDS;

    // These fields describe the latest read by the zone's strongest antenna: its RSSI, its antenna number, and its age.
    // The age is the time from that read to the zone's most recent read by any antenna.
    byte signalDbm;
    short signalAntenna;
    float signalAgeSeconds;

    /**
     * The evidence that the tag has moved to this zone. At each read, {@link MoveDetector} adds how much stronger the
     * RSSI is here than in the tag's current zone. The tag moves when the sum is large enough.
     */
    float evidenceDb;

    /**
     * True if this reader has not read the tag in this zone for the whole departure timeout. The tag departs when this
     * is true for every reader and zone that has read it.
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
