package io.github.camelrfid.presence;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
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
    private static final float FALL_OFF_SECONDS = 0.4f;

    /** The lead that a zone needs at its end of the stay. A standing tag's signal wavers by less than this. */
    private static final float CLEAR_LEAD_DB = 4;

    /**
     * A zone was out of range at one end of the stay if it read nothing there for this many times its longest gap. Its
     * first or last RSSI then says nothing about that end.
     */
    private static final float GAPS_UNTIL_OUT_OF_RANGE = 1.5f;

    /** Zones beyond this number are ignored, so that a tag's memory is bounded. */
    private static final int MAX_ZONES = 16;

    /**
     * The zones that were strongest at the start and at the end.
     *
     * @param reader the reader that last saw the tag in {@code zone}
     */
    record Crossing(String fromZone, String zone, String reader, boolean isCertain) {}

    private static final class ZoneSignal {
        private final String zone;
        private final long firstMillis;
        private final boolean wasPausedAtStart;
        private boolean wasPausedAtEnd;
        private Sighting latest;
        private long lastMillis;
        private long longestGapMillis;
        private float dbm;
        private float startDbm;
        private float endDbm;

        /** Until its first read, a zone counts with the RSSI of that read. */
        private ZoneSignal(Sighting sighting, float dbm, long millis) {
            this.zone = sighting.zone;
            this.firstMillis = millis;
            this.wasPausedAtStart = sighting.clock.wasPausedSince(sighting.tag.firstMillis);
            this.latest = sighting;
            this.lastMillis = millis;
            this.dbm = dbm;
            this.startDbm = dbm;
            this.endDbm = dbm;
        }

        private boolean isOutOfRangeFor(long millis) {
            return millis > GAPS_UNTIL_OUT_OF_RANGE * longestGapMillis;
        }
    }

    private final List<ZoneSignal> zones = new ArrayList<>(2);
    private long firstMillis;
    private long lastMillis;

    /** The share of the start levels that later reads can still change. */
    private float openStartShare = 1;

    /** The weight of the latest moment but one. The latest moment, whose duration is unknown, gets the same. */
    private float lastWeight;

    void record(Sighting sighting, @Nullable Integer rssiDbm, long millis) {
        if (zones.isEmpty()) {
            firstMillis = millis;
            lastMillis = millis;
        }
        if (millis > lastMillis) {
            addCurrentSignals((millis - lastMillis) / 1000f);
            lastMillis = millis;
        }
        ZoneSignal signal = signalOf(sighting, rssiDbm == null ? Float.NaN : rssiDbm, millis);
        if (signal == null || millis < signal.lastMillis) {
            return;
        }
        if (rssiDbm != null) {
            // Of a zone's antennas in one round, the strongest counts.
            setSignal(signal, millis == signal.lastMillis ? Math.max(signal.dbm, rssiDbm) : rssiDbm);
        }
        signal.longestGapMillis = Math.max(signal.longestGapMillis, millis - signal.lastMillis);
        signal.lastMillis = millis;
        signal.latest = sighting;
        for (ZoneSignal each : zones) {
            each.wasPausedAtEnd = each.latest.clock.wasPausedSince(each.lastMillis);
        }
    }

    private void setSignal(ZoneSignal signal, float dbm) {
        signal.startDbm += openStartShare * (dbm - signal.dbm);
        signal.dbm = dbm;
    }

    /** One moment gets at most half of the weight, so that slow polls are averaged too. */
    private void addCurrentSignals(float seconds) {
        float weight = Math.min(0.5f, seconds / (seconds + FALL_OFF_SECONDS));
        openStartShare *= 1 - weight;
        for (ZoneSignal signal : zones) {
            signal.endDbm += weight * (signal.dbm - signal.endDbm);
        }
        lastWeight = weight;
    }

    private @Nullable ZoneSignal signalOf(Sighting sighting, float dbm, long millis) {
        for (ZoneSignal signal : zones) {
            if (signal.zone.equals(sighting.zone)) {
                return signal;
            }
        }
        if (zones.size() == MAX_ZONES) {
            return null;
        }
        ZoneSignal signal = new ZoneSignal(sighting, dbm, millis);
        zones.add(signal);
        return signal;
    }

    /** Returns null if the tag stayed in one zone, or ended in the zone where it began. */
    @Nullable
    Crossing crossing() {
        ZoneSignal from = strongest(this::startLevel);
        ZoneSignal to = strongest(this::endLevel);
        if (from == null || to == null || from == to) {
            return null;
        }
        boolean isCertain = from.longestGapMillis > 0
                && to.longestGapMillis > 0
                && startLevel(from) - startLevel(to) >= CLEAR_LEAD_DB
                && endLevel(to) - endLevel(from) >= CLEAR_LEAD_DB;
        return new Crossing(from.zone, to.zone, to.latest.clock.reader, isCertain);
    }

    private double startLevel(ZoneSignal signal) {
        boolean wasOutOfRange = !signal.wasPausedAtStart && signal.isOutOfRangeFor(signal.firstMillis - firstMillis);
        return level(signal.startDbm, wasOutOfRange);
    }

    private double endLevel(ZoneSignal signal) {
        boolean wasOutOfRange = signal.isOutOfRangeFor(lastMillis - signal.lastMillis) && !signal.wasPausedAtEnd;
        return level(signal.endDbm + lastWeight * (signal.dbm - signal.endDbm), wasOutOfRange);
    }

    /** Without RSSI, all zones that are in range have the same level. */
    private double level(float dbm, boolean isOutOfRange) {
        if (isOutOfRange) {
            return Double.NEGATIVE_INFINITY;
        }
        return zones.stream().anyMatch(signal -> Float.isNaN(signal.dbm)) ? 0 : dbm;
    }

    private @Nullable ZoneSignal strongest(ToDoubleFunction<ZoneSignal> level) {
        return zones.stream().max(Comparator.comparingDouble(level)).orElse(null);
    }
}
