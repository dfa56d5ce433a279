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
 * <p>A zone's signal at any moment is the RSSI of its latest read. For each zone, this class keeps two weighted means
 * of that signal instead of the reads. One mean favours the first moments of the stay, and the other favours the last.
 * The time in between hardly counts, so the tag may stand in the field for any time before or after it crosses.
 */
final class PassageDetector {
    /**
     * Each zone's RSSI is averaged over about this time, once when the tag enters the field and once when it leaves.
     * The time is long enough to cover several reads. A tag at 3 m/s needs about as long to get from one antenna of a
     * door to the other.
     */
    private static final float FALL_OFF_SECONDS = 0.3f;

    /**
     * For a passage, the old zone must be this much stronger than the new zone when the tag is first read, and this
     * much weaker when it is last read. The RSSI of a stationary tag varies by less.
     */
    private static final float CLEAR_LEAD_DB = 4;

    /**
     * For a tag that was read many times, the RSSI difference between the two zones must also be this multiple of the
     * noise, which is the mean RSSI change between two reads. A tag that was read only briefly is exempt, because its
     * RSSI changes through movement and not through noise.
     */
    private static final float LEAD_PER_NOISE = 2;

    /**
     * Decides when a tag was out of a zone's range. The zone's first read may come later than the tag's first read in
     * any zone, and its last read may come earlier. The tag was out of range if that time difference exceeds this
     * factor times the longest interval between two reads of one zone. A smaller difference is normal for a reader that
     * uses its antennas in turn.
     */
    private static final float GAPS_FOR_OUT_OF_RANGE = 1.5f;

    /**
     * A tag that was read only briefly counts as out of a zone's range if the zone missed it, at the start or the end,
     * for this factor times the zone's longest interval between reads. A fast tag may be out of range for only one
     * poll, so one missed poll must suffice. The factor is a little below 1, because polls differ in length.
     */
    private static final float GAPS_IN_A_SHORT_STAY = 0.85f;

    /**
     * If a zone's first or last read of a tag was clearly weaker than another zone's signal, the tag was at the edge of
     * the zone. The tag then counts as out of range once the zone misses it for this factor times the zone's longest
     * interval between reads. With this factor, one missed poll suffices even if that interval is three polls.
     */
    private static final float GAPS_AFTER_A_WEAK_READ = 0.3f;

    /**
     * A tag counts as read only briefly if it was read at fewer than this many different times. All reads of one poll
     * have the same time.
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
     * One zone's mean RSSI of a tag, either when the tag entered the field or when it left. For the entry, the
     * {@code outerRead} fields describe the zone's first read, whose RSSI is also assumed for the time before that
     * read. For the exit, they describe the zone's last read, whose RSSI is also assumed for the time after it.
     */
    private static final class Level {
        private float meanDbm;
        private float outerReadDbm;
        private long outerReadMillis;

        /**
         * How much weaker the zone's first or last read was than the strongest zone at that time. It is NaN until all
         * reads with the same time have been recorded.
         */
        private float deficitDb = Float.NaN;

        /**
         * The fraction of {@code meanDbm}, from 0 to 1, that covers time before the zone's first read or after its
         * last.
         */
        private float unreadShare;

        /**
         * True if the reader was paused before the zone's first read or after its last. The lack of reads then does not
         * show that the tag was out of range.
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
     * How much a new read still affects a zone's mean RSSI for the moment when the tag entered the field. The weight
     * starts at 1, and falls towards 0 as time passes.
     */
    private float openStartShare = 1;

    // The weights of the two latest polls in the mean RSSI. A poll's weight grows with the time until the tag's next
    // read, so it cannot be computed for the tag's final read. The final read gets the larger of these two weights. Two
    // are kept because long and short intervals alternate when two readers poll independently.
    private float lastWeight;
    private float weightBeforeLast;

    // The sum and the number of the RSSI changes between two consecutive reads in the same zone.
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
     * Adds each zone's current RSSI to its mean, once all reads with the same time have been recorded. The weight is at
     * most a half, so that the mean covers several polls even if they are far apart.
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
     * Returns how much later than the other zones a zone may start to read the tag, or how much earlier it may stop,
     * before the tag counts as having been out of that zone's range.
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
     * Returns a zone's mean RSSI, lowered for any time out of range. If a reader reports no RSSI, all reads count as
     * equally strong.
     */
    private float dbmOf(Level level, boolean wasOutOfRange) {
        float dropDb = OUT_OF_RANGE_DB + (lacksRssi ? 0 : level.outerReadDbm - weakestDbm);
        return (lacksRssi ? 0 : level.meanDbm) - (wasOutOfRange ? level.unreadShare * dropDb : 0);
    }
}
