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
 * long the tag stands in the field.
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
     * For a passage, the RSSI difference between the two zones must be at least this factor times the noise. The noise
     * is the mean RSSI change between two consecutive reads in one zone. The rule does not apply to a tag that was read
     * only briefly, because the RSSI changes of such a tag come from its movement.
     */
    private static final float LEAD_PER_NOISE = 2;

    /**
     * How long a zone must miss a tag for the tag to count as out of that zone's range. The unit is the longest
     * interval between two reads of the tag in one zone. The rule applies to the time before the zone's first read and
     * after its last. A shorter silence is normal for a reader that uses its antennas in turn.
     */
    private static final float GAPS_FOR_OUT_OF_RANGE = 1.5f;

    /**
     * Replaces {@link #GAPS_FOR_OUT_OF_RANGE} for a tag that passes quickly. Such a tag may be outside a zone's range
     * for only one poll, so a single missed poll must count as out of range. The factor is a little below 1, because
     * polls differ in length.
     */
    private static final float GAPS_IN_A_SHORT_STAY = 0.85f;

    /**
     * Replaces {@link #GAPS_FOR_OUT_OF_RANGE} if a zone's first or last read of a tag was clearly weaker than another
     * zone's signal. Such a weak read shows that the tag was at the edge of the zone's range, so a shorter silence is
     * enough evidence. One missed poll suffices, even if the zone otherwise misses two polls in a row.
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
     * One zone's mean RSSI of a tag, for either the start or the end of the tag's stay in the field. The "outer read"
     * is the zone's first read for the start, and its last read for the end. Before the first read and after the last,
     * the RSSI is assumed to equal that of the outer read.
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
         * The share of {@code meanDbm}, from 0 to 1, that is assumed and not measured. It stands for the time before
         * the zone's first read, or after its last read.
         */
        private float unreadShare;

        /**
         * True if the zone's reader was paused while the zone had no reads of the tag. The missing reads then do not
         * prove that the tag was out of range.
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
     * The weight of a new read in its zone's mean RSSI for the start of the tag's stay. The weight is 1 at the tag's
     * first read and then falls towards 0, so that later reads hardly affect that mean.
     */
    private float openStartShare = 1;

    // The weights that the two most recent polls got in the mean RSSI. They serve to estimate the weight of the final
    // poll. A poll's weight depends on the time until the next poll that reads the tag, and the final poll has no next
    // one. The estimate is the larger of the two weights, because short and long intervals can alternate.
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
     * Returns how long a zone may fail to read the tag at the start or end of the tag's stay. After a longer silence,
     * the tag counts as having been out of that zone's range.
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
     * Returns a zone's mean RSSI. If the tag was out of the zone's range for a part of the time, the result is reduced
     * in proportion. If a reader reports no RSSI, all reads count as equally strong, and only that reduction matters.
     */
    private float dbmOf(Level level, boolean wasOutOfRange) {
        float dropDb = OUT_OF_RANGE_DB + (lacksRssi ? 0 : level.outerReadDbm - weakestDbm);
        return (lacksRssi ? 0 : level.meanDbm) - (wasOutOfRange ? level.unreadShare * dropDb : 0);
    }
}
