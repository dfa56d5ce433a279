package io.github.camelrfid.presence;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Condenses all reads of one tag's stay into a few numbers for each zone, and decides from them whether the tag crossed.
 * A tag has crossed if one zone was clearly the strongest at the start of the stay, and another zone at its end.
 *
 * <p>A zone's signal is the RSSI of its latest read, so that all zones can be compared at the same moments. The start
 * and end levels are two weighted means of that signal, whose weights fall off from the first read and from the last.
 * The tag may therefore stand in the field for any time before or after it crosses.
 */
final class SignalCourse {
    /**
     * The time in which the weights fall off. It is long enough to average several reads, and at 3 m/s the tag covers
     * about the distance between the two antennas of a door.
     */
    private static final float FALL_OFF_SECONDS = 0.3f;

    /** The lead that a zone needs at its end of the stay. A standing tag's signal wavers by less than this. */
    private static final float CLEAR_LEAD_DB = 4;

    /**
     * In a long stay, a lead must also reach this multiple of the mean change between two reads. In a short stay, that
     * change comes from the tag's movement and not from noise.
     */
    private static final float LEAD_PER_NOISE = 2;

    /**
     * A zone was out of range at one end of the stay if it read nothing there for this many times the longest gap of any
     * zone. A shorter silence is normal for a reader that cycles through its antennas.
     */
    private static final float GAPS_FOR_OUT_OF_RANGE = 1.5f;

    /**
     * A fast tag may be out of range for only one round, so in a short stay one missed round suffices. The number is a
     * little below 1, because rounds differ in length.
     */
    private static final float GAPS_IN_A_SHORT_STAY = 0.85f;

    /**
     * If a zone's read at one end was clearly weaker than another zone's, the tag was at the edge of that zone. One missed
     * round then suffices, even if the zone's longest gap spans three rounds.
     */
    private static final float GAPS_AFTER_A_WEAK_READ = 0.3f;

    /** A stay is short if it has reads at fewer moments than this. All reads of one round are one moment. */
    private static final int SHORT_STAY_MOMENTS = 20;

    /** While a zone is out of range, its signal counts as this much below the weakest read of the stay. */
    private static final float OUT_OF_RANGE_DB = 8;

    /** Zones beyond this number are ignored, so that a tag's memory is bounded. */
    private static final int MAX_ZONES = 16;

    /**
     * The zones that were strongest at the start and at the end.
     *
     * @param reader the reader that last saw the tag in {@code zone}
     */
    record Crossing(String fromZone, String zone, String reader, boolean isCertain) {}

    /**
     * A zone's level at the start or the end of the stay. The <em>outer read</em> is the zone's first read for the start, and
     * its last read for the end. Before the first read and after the last, the signal keeps the value of that read.
     */
    private static final class Level {
        private float meanDbm;
        private float outerReadDbm;
        private long outerReadMillis;

        /** How much weaker than the strongest zone the outer read was. It is NaN until the moment of that read has ended. */
        private float deficitDb = Float.NaN;

        /** The share of the weights that lies before the first read or after the last. */
        private float unreadShare;

        /** True if the reader was paused during that time, so that its silence says nothing. */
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

    /** The share of the start levels that later reads can still change. */
    private float openStartShare = 1;

    // The weights of the two moments that ended last. The duration of the final moment is unknown. That moment gets the
    // larger weight, because long and short moments alternate when two readers poll independently.
    private float lastWeight;
    private float weightBeforeLast;

    // The sum and the number of the changes between two consecutive reads of a zone.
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

    /** Adds the signals of the latest moment to the levels. The weight is at most a half, so slow polls are averaged. */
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
        // Of a zone's antennas in one round, the strongest counts.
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

    /** Ends the stay. Returns null if the tag stayed in one zone, or ended in the zone where it began. */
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

    /** Returns how long a zone may read nothing at one end of the stay while the tag is still within its range. */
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

    /** If a reader reports no RSSI, all reads count as equally strong. */
    private float dbmOf(Level level, boolean wasOutOfRange) {
        float dropDb = OUT_OF_RANGE_DB + (lacksRssi ? 0 : level.outerReadDbm - weakestDbm);
        return (lacksRssi ? 0 : level.meanDbm) - (wasOutOfRange ? level.unreadShare * dropDb : 0);
    }
}
