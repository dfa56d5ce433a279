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
     * Roughly how much time the mean RSSI covers after a tag's first read, and before its last. It is long enough to
     * average several reads. At 3 m/s, it is about the time that a tag needs from one antenna of a door to the other.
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
     * A zone may start to read a tag later than the other zones, or stop earlier. The tag counts as out of that zone's
     * range if the difference exceeds this multiple of the longest interval between any zone's reads. A smaller
     * difference is normal for a reader that uses its antennas in turn.
     */
    private static final float GAPS_FOR_OUT_OF_RANGE = 1.5f;

    /**
     * Replaces {@link #GAPS_FOR_OUT_OF_RANGE} for a tag that was read only briefly, and applies to the zone's own
     * longest interval between reads. A fast tag may be out of a zone's range for only one poll, so one missed poll
     * must suffice. The number is a little below 1, because polls differ in length.
     */
    private static final float GAPS_IN_A_SHORT_STAY = 0.85f;

    /**
     * Replaces {@link #GAPS_FOR_OUT_OF_RANGE} if a zone's first or last read was clearly weaker than another zone's
     * signal. The tag was then at the edge of the zone. One missed poll therefore shows that it was out of range, even
     * if the zone's own longest interval between reads is three polls.
     */
    private static final float GAPS_AFTER_A_WEAK_READ = 0.3f;

    /**
     * A tag counts as read only briefly if its reads have fewer distinct times than this. All reads of one poll have
     * one time.
     */
    private static final int SHORT_STAY_MOMENTS = 20;

    /** While a tag is out of a zone's range, that zone's RSSI is taken to be this much below the tag's weakest read. */
    private static final float OUT_OF_RANGE_DB = 8;

    /** Zones beyond this number are ignored, so that a tag's memory is bounded. */
    private static final int MAX_ZONES = 16;

    /**
     * The zones in which the tag's signal was strongest when it entered the field and when it left.
     *
     * @param reader the reader that last saw the tag in {@code zone}
     */
    record Crossing(String fromZone, String zone, String reader, boolean isCertain) {}

    /**
     * A zone's mean RSSI around the time when the tag entered the field, or when it left. The <em>outer read</em> is
     * the zone's first read for the entry, and its last read for the exit. The RSSI of the outer read also stands in
     * for the time before the zone's first read, or after its last.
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
     * The weight, from 0 to 1, that further reads still have in each zone's mean RSSI for the tag's entry into the
     * field.
     */
    private float openStartShare = 1;

    // The weights that the two latest read times got in the mean RSSI. A weight depends on the time until the next
    // read, which is unknown for the tag's final read. That read gets the larger of these two weights, because long and
    // short intervals alternate when two readers poll independently.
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
     * Returns the crossing after the tag has left the field, or null if the same zone was strongest at its entry and
     * its exit.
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
