package io.github.camelrfid.presence;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether one tag has crossed from one zone to another, as through a door. The tag's <em>stay</em> lasts from
 * its first read to its last. The tag has crossed if one zone was clearly the strongest at the start of the stay, and
 * another zone at the end.
 *
 * <p>This class does not store the reads. For each zone, it keeps two weighted means of the RSSI: one for the start of
 * the stay, and one for the end. Reads in the middle of the stay hardly affect either mean, so it does not matter how
 * long the tag stands in the field. Between two reads, a zone keeps the RSSI of its latest read.
 */
final class PassageDetector {
    /**
     * The time over which each zone's RSSI is averaged, at the start and at the end of a tag's stay in the field. It is
     * long enough to cover several reads. It is also about the time that a tag at 3 m/s needs from one antenna of a
     * door to the other.
     */
    private static final float FALL_OFF_SECONDS = 0.3f;

    /**
     * The RSSI difference that a passage requires. When the tag enters the field, the zone that it comes from must be
     * this much stronger than the zone that it goes to. When the tag leaves, the reverse must be true. The RSSI of a
     * stationary tag varies by less than this.
     */
    private static final float CLEAR_LEAD_DB = 4;

    /**
     * A passage needs an RSSI difference between the two zones of at least this factor times the noise. The noise is
     * the mean RSSI change between two consecutive reads in one zone. A tag that passes quickly is exempt, because its
     * RSSI changes come from its movement and not from noise.
     */
    private static final float LEAD_PER_NOISE = 2;

    /**
     * Decides when a zone's silence means that the tag was out of the zone's range. The silence is the time for which
     * only other zones read the tag, before this zone's first read or after its last. It must exceed this factor times
     * the longest gap between two reads in any one zone. A shorter silence is normal for a reader that uses its
     * antennas in turn.
     */
    private static final float GAPS_FOR_OUT_OF_RANGE = 1.5f;

    /**
     * Replaces {@link #GAPS_FOR_OUT_OF_RANGE} for a tag that passes quickly. Such a tag may be outside a zone's range
     * for only one poll, so a single missed poll must count as out of range. That would need a factor of 1. The value
     * is a little lower, because some polls are shorter than others. This factor applies to the zone's own longest gap
     * between reads.
     */
    private static final float GAPS_IN_A_SHORT_STAY = 0.85f;

    /**
     * Replaces {@link #GAPS_FOR_OUT_OF_RANGE} if a zone's first or last read of a tag was clearly weaker than another
     * zone's signal. Such a weak read shows that the tag was at the edge of the zone's range, so a shorter silence is
     * enough evidence. The value is just under a third: if the zone reads the tag only in every third poll, a silence
     * of one poll is enough. This factor applies to the zone's own longest gap between reads.
     */
    private static final float GAPS_AFTER_A_WEAK_READ = 0.3f;

    /**
     * A tag's stay in the field counts as short if the tag was read in fewer than this many polls. Pushed reads that
     * have the same timestamp count as one poll.
     */
    private static final int SHORT_STAY_MOMENTS = 20;

    /** While a tag is out of a zone's range, that zone's RSSI is taken to be this much below the tag's weakest read. */
    private static final float OUT_OF_RANGE_DB = 8;

    /**
     * At most this many zones are tracked for one tag, which limits the heap that the tag uses. Further zones are
     * ignored.
     */
    private static final int MAX_ZONES = 16;

    /**
     * The zones in which the tag's signal was strongest when it entered the field and when it left.
     *
     * @param reader the reader that last saw the tag in {@code zone}
     */
    record Crossing(String fromZone, String zone, String reader, boolean isCertain) {}

    /**
     * One zone's mean RSSI of a tag, either when the tag enters the field or when it leaves. The "outer read" is the
     * zone's first read of an entering tag, or its last read of a leaving tag. The mean can cover time before that
     * first read or after that last read. For that time, it uses the outer read's RSSI.
     */
    private static final class Level {
        private float meanDbm;
        private float outerReadDbm;
        private long outerReadMillis;

        /**
         * How many dB weaker this zone was than the strongest zone, at this zone's first or last read of the tag. It is
         * NaN until all reads of that poll have been recorded.
         */
        private float deficitDb = Float.NaN;

        /**
         * The fraction of the averaging time, from 0 to 1, that lies before the zone's first read or after its last.
         * For that time, {@code meanDbm} uses an assumed RSSI.
         */
        private float unreadShare;

        /**
         * True if the zone's reader was paused before the zone's first read of the tag, or after its last. The missing
         * reads then do not prove that the tag was out of range.
         */
        private boolean wasPaused;
    }

    private static final class ZoneSignal {
        private final Level start = new Level();
        private final Level end = new Level();
        private Sighting latest;
        private long longestGapMillis;

        private ZoneSignal(Sighting sighting) {
            this.latest = sighting;
        }
    }

    private final List<ZoneSignal> zones = new ArrayList<>(2);
    private long firstMillis;
    private long lastMillis;
    private long moments;
    private float weakestDbm;
    private boolean lacksRssi;

    /**
     * How much a new read counts in the mean RSSI that describes the tag's entry into the field. This weight is 1 at
     * the tag's first read. It then falls towards 0, so that later reads hardly affect that mean.
     */
    private float openStartShare = 1;

    // The weights of the two most recent polls in the mean RSSI. A poll's weight depends on the time until the tag is
    // read again, so it is unknown for the tag's final poll. That poll gets the larger of these two weights. Two are
    // kept because short and long intervals alternate when two readers poll independently.
    private float lastWeight;
    private float weightBeforeLast;

    // The total and the count of the RSSI changes between consecutive reads in the same zone. Their mean is the noise.
    private double changeSumDb;
    private long changes;

    void record(Sighting sighting, @Nullable Integer rssiDbm, long millis) {
        float dbm = rssiDbm == null ? 0 : rssiDbm;
        if (zones.isEmpty()) {
            firstMillis = millis;
            lastMillis = millis;
            weakestDbm = dbm;
        } else if (millis > lastMillis) {
            endMoment(Math.min(0.5f, (millis - lastMillis) / (millis - lastMillis + 1000 * FALL_OFF_SECONDS)));
            lastMillis = millis;
        }
        lacksRssi |= rssiDbm == null;
        weakestDbm = Math.min(weakestDbm, dbm);
        ZoneSignal signal = signalOf(sighting, dbm, millis);
        if (signal != null && millis >= signal.end.outerReadMillis) {
            update(signal, dbm, millis);
            signal.latest = sighting;
        }
        for (ZoneSignal each : zones) {
            each.end.wasPaused = each.latest.clock.wasPausedSince(each.end.outerReadMillis);
        }
    }

    /**
     * Completes one poll (all reads with the same timestamp), and adds each zone's current RSSI to that zone's mean.
     * The poll's {@code weight} is at most 0.5, so that a single poll never dominates the mean.
     */
    private void endMoment(float weight) {
        openStartShare *= 1 - weight;
        weightBeforeLast = lastWeight;
        lastWeight = weight;
        moments++;
        float strongestDbm = Float.NEGATIVE_INFINITY;
        for (ZoneSignal signal : zones) {
            strongestDbm = Math.max(strongestDbm, signal.end.outerReadDbm);
        }
        for (ZoneSignal signal : zones) {
            Level end = signal.end;
            end.meanDbm += weight * (end.outerReadDbm - end.meanDbm);
            if (end.outerReadMillis < lastMillis) {
                end.unreadShare += weight * (1 - end.unreadShare);
            } else {
                end.deficitDb = strongestDbm - end.outerReadDbm;
            }
            if (Float.isNaN(signal.start.deficitDb)) {
                signal.start.deficitDb = end.deficitDb;
            }
        }
    }

    private @Nullable ZoneSignal signalOf(Sighting sighting, float dbm, long millis) {
        for (ZoneSignal signal : zones) {
            if (signal.latest.zone.equals(sighting.zone)) {
                return signal;
            }
        }
        if (zones.size() == MAX_ZONES) {
            return null;
        }
        ZoneSignal signal = new ZoneSignal(sighting);
        for (Level level : List.of(signal.start, signal.end)) {
            level.meanDbm = dbm;
            level.outerReadDbm = dbm;
            level.outerReadMillis = millis;
        }
        signal.start.unreadShare = 1 - openStartShare;
        signal.start.wasPaused = sighting.clock.wasPausedSince(firstMillis);
        zones.add(signal);
        return signal;
    }

    private void update(ZoneSignal signal, float readDbm, long millis) {
        Level end = signal.end;
        // If several antennas of a zone read the tag in the same poll, the strongest read counts.
        float dbm = millis == end.outerReadMillis ? Math.max(end.outerReadDbm, readDbm) : readDbm;
        signal.start.meanDbm += openStartShare * (dbm - end.outerReadDbm);
        signal.longestGapMillis = Math.max(signal.longestGapMillis, millis - end.outerReadMillis);
        if (millis > end.outerReadMillis) {
            changeSumDb += Math.abs(dbm - end.outerReadDbm);
            changes++;
        }
        end.outerReadDbm = dbm;
        end.outerReadMillis = millis;
        end.unreadShare = 0;
    }

    /**
     * Called when the tag has left the field. Returns the zones that the tag came from and went to, or null if the same
     * zone had the strongest signal at the start and at the end.
     */
    @Nullable
    Crossing finish() {
        if (zones.size() < 2) {
            return null;
        }
        endMoment(Math.max(lastWeight, weightBeforeLast));
        ZoneSignal from = Collections.max(zones, Comparator.comparingDouble(this::startDbm));
        ZoneSignal to = Collections.max(zones, Comparator.comparingDouble(this::endDbm));
        if (from == to) {
            return null;
        }
        boolean bothReadTwice = from.longestGapMillis > 0 && to.longestGapMillis > 0;
        float startLeadDb = startDbm(from) - startDbm(to);
        float endLeadDb = endDbm(to) - endDbm(from);
        boolean isCertain = bothReadTwice
                && Math.min(startLeadDb, endLeadDb) >= CLEAR_LEAD_DB
                && (startLeadDb + endLeadDb) / 2 >= leadAboveNoiseDb();
        return new Crossing(from.latest.zone, to.latest.zone, to.latest.clock.reader, isCertain);
    }

    private boolean isShortStay() {
        return moments < SHORT_STAY_MOMENTS;
    }

    private double leadAboveNoiseDb() {
        return isShortStay() || lacksRssi
                ? CLEAR_LEAD_DB
                : Math.max(CLEAR_LEAD_DB, LEAD_PER_NOISE * changeSumDb / Math.max(1, changes));
    }

    private float startDbm(ZoneSignal signal) {
        return dbmOf(signal.start, wasOutOfRange(signal, signal.start));
    }

    private float endDbm(ZoneSignal signal) {
        return dbmOf(signal.end, wasOutOfRange(signal, signal.end));
    }

    private boolean wasOutOfRange(ZoneSignal signal, Level level) {
        long unreadMillis = Math.abs(level.outerReadMillis - (level == signal.start ? firstMillis : lastMillis));
        return !level.wasPaused && unreadMillis > usualSilenceMillis(signal, level);
    }

    /**
     * Returns the longest time without a read that is normal for this zone. If the zone misses the tag for longer
     * before its first read or after its last, the tag counts as out of the zone's range during that time.
     */
    private float usualSilenceMillis(ZoneSignal signal, Level level) {
        if (!lacksRssi && level.deficitDb >= leadAboveNoiseDb()) {
            return GAPS_AFTER_A_WEAK_READ * signal.longestGapMillis;
        }
        if (isShortStay()) {
            return GAPS_IN_A_SHORT_STAY * signal.longestGapMillis;
        }
        return GAPS_FOR_OUT_OF_RANGE
                * zones.stream().mapToLong(zone -> zone.longestGapMillis).max().orElseThrow();
    }

    /**
     * Returns a zone's mean RSSI, minus a penalty if the tag was out of the zone's range for part of the time. The
     * longer that part, the larger the penalty. If any read lacks an RSSI, the mean is taken as 0, so that zones are
     * compared by their penalties alone.
     */
    private float dbmOf(Level level, boolean wasOutOfRange) {
        float dropDb = OUT_OF_RANGE_DB + (lacksRssi ? 0 : level.outerReadDbm - weakestDbm);
        return (lacksRssi ? 0 : level.meanDbm) - (wasOutOfRange ? level.unreadShare * dropDb : 0);
    }
}
