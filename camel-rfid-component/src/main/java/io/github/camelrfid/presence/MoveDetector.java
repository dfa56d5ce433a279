package io.github.camelrfid.presence;

import io.github.camelrfid.event.TagRead;

/**
 * Decides when a tag moves to another zone under {@link PresenceRules#ADAPTIVE}, with a cumulative sum (CUSUM). Each
 * zone other than the tag's own has a sum, called its <em>evidence</em>. At each read, the sum grows by the decibels by
 * which that zone's signal exceeds the signal in the tag's own zone, minus an allowance for noise. The tag moves when a
 * sum reaches a limit. A much stronger zone therefore wins within a few reads, and a slightly stronger zone takes
 * longer.
 *
 * <p>A zone's signal is the latest RSSI of its strongest antenna. If that antenna goes without reading the tag for
 * longer than it recently has, the signal is lowered steadily.
 */
final class MoveDetector {
    /**
     * Another zone must be stronger than the tag's zone by more than this for a read to count towards a move. RSSI is
     * rounded to whole decibels, and drifts by about as much.
     */
    private static final float ALLOWANCE_DB = 1.5f;

    /**
     * This multiple of the tag's noise (the mean change of its RSSI between reads) is added to {@link #ALLOWANCE_DB}. A
     * tag with an unsteady RSSI therefore needs a larger difference between zones to move.
     */
    private static final float ALLOWANCE_PER_NOISE = 1.8f;

    /**
     * A tag moves when another zone's advantage in RSSI, summed over the reads, reaches at least this limit. A tag that
     * is clearly in another zone reaches it in two or three reads.
     */
    private static final float LIMIT_DB = 14;

    /**
     * This multiple of the tag's noise (the mean change of its RSSI between reads) is added to {@link #LIMIT_DB},
     * because noisy reads are weaker evidence of a move.
     */
    private static final float LIMIT_PER_NOISE = 9;

    /**
     * A tag moves to a zone when that zone's RSSI advantage over the tag's current zone, summed over the reads, reaches
     * a limit. If a third zone also has such a sum, this fraction of it is added to the limit. The tag then moves
     * straight to the strongest zone, and not first to the second strongest. The fraction is below 1, so that the tag
     * still moves if the two zones are equally strong.
     */
    private static final float RUNNER_UP_SHARE = 0.98f;

    /**
     * The mean change of a tag's RSSI is averaged over about this many reads, so that one jump at a real move hardly
     * affects it.
     */
    private static final float NOISE_READS = 50;

    /**
     * How fast an antenna's last RSSI of a tag is lowered, once the antenna has gone unusually long without reading
     * that tag. Within two seconds, the RSSI falls below that of a typical neighbouring zone, so the tag can move
     * there.
     */
    private static final float FADE_DB_PER_SECOND = 7;

    /**
     * When a zone stops reading a tag, the zone's last RSSI is gradually lowered. For every zone except the tag's
     * current zone, the lowering starts this much later. Otherwise, if the strongest zone missed a few reads, the tag
     * could move to a weaker zone.
     */
    private static final float OTHER_ZONE_GRACE_SECONDS = 1;

    /**
     * For each antenna, the longest recent interval between its reads of a tag is remembered. That value shrinks by
     * this many seconds each second. The rate is low because a reader may use its antennas in turn: the value must last
     * through an antenna's turn, until the antenna is idle again.
     */
    private static final float GAP_DECAY = 0.15f;

    /** Reads that are closer together than this repeat the same measurement, and share the weight of one read. */
    private static final float INDEPENDENT_SECONDS = 0.02f;

    private MoveDetector() {}

    /**
     * Returns the weight of a read, from 0 to 1, given the time since the previous read. Reads in very quick succession
     * get less weight, because they repeat the same measurement.
     */
    static float weightOfRead(float gapSeconds) {
        return Math.min(1, gapSeconds / INDEPENDENT_SECONDS);
    }

    /**
     * Updates the values from which moves between zones are decided: the zone's RSSI, the longest interval between the
     * zone's reads, and the mean change of the tag's RSSI. Call this before the new read is added to {@code sighting}.
     *
     * @return the {@linkplain #weightOfRead weight} of the read
     */
    static float learn(Sighting sighting, TagRead read, long millis) {
        if (millis < sighting.lastMillis) {
            return 0;
        }
        float seconds = sighting.clock.gapSeconds(sighting, millis);
        sighting.signalAgeSeconds += seconds;
        Integer rssiDbm = read.rssiDbm();
        short antenna = read.antenna() == null ? 0 : read.antenna().shortValue();
        boolean isSameAntenna = antenna == sighting.signalAntenna;
        boolean hasSignal = sighting.rssiCount() > 0;
        if (rssiDbm == null || !hasSignal || isSameAntenna || rssiDbm >= fadedDbm(sighting, 0)) {
            learnGap(sighting, isSameAntenna ? sighting.signalAgeSeconds : seconds, millis);
            sighting.signalAgeSeconds = 0;
            sighting.signalAntenna = antenna;
            if (rssiDbm != null) {
                setSignal(sighting, rssiDbm, hasSignal && isSameAntenna);
            }
        }
        return hasSignal ? weightOfRead(seconds) : 1;
    }

    /**
     * Updates the longest time for which this antenna missed the tag while other antennas read it. Time in which no
     * antenna read the tag is left out, because it says nothing about this antenna.
     */
    private static void learnGap(Sighting sighting, float silentSeconds, long millis) {
        float unreadSeconds = Math.max(0, millis - sighting.tag.lastMillis) / 1e3f;
        float remembered = sighting.gapSeconds - GAP_DECAY * sighting.signalAgeSeconds;
        sighting.gapSeconds = Math.max(0, Math.max(silentSeconds - unreadSeconds, remembered));
    }

    private static void setSignal(Sighting sighting, int rssiDbm, boolean followsSameAntenna) {
        byte dbm = Sighting.toByte(rssiDbm);
        if (followsSameAntenna) {
            sighting.tag.noiseDb += (Math.abs(dbm - sighting.signalDbm) - sighting.tag.noiseDb) / NOISE_READS;
        }
        sighting.signalDbm = dbm;
    }

    /**
     * Called after a read. For each other zone that sees the tag, adds that zone's RSSI advantage over the tag's
     * current zone to a running sum. Returns true if the zone of the read has a large enough sum for the tag to move
     * there.
     */
    static boolean shouldMove(Sighting latest, float weight) {
        TrackedTag tag = latest.tag;
        float ownDbm = ownSignalDbm(tag, latest.lastMillis);
        if (Float.isNaN(ownDbm) || !latest.clock.isRecent(latest.lastMillis, tag.lastMillis)) {
            return false;
        }
        float allowanceDb = ALLOWANCE_DB + ALLOWANCE_PER_NOISE * tag.noiseDb;
        for (Sighting other = tag.firstSighting; other != null; other = other.nextOfTag) {
            if (!other.zone.equals(tag.zone) && isComparable(other, latest.lastMillis)) {
                float leadDb = signalDbm(other, OTHER_ZONE_GRACE_SECONDS) - ownDbm;
                other.evidenceDb = Math.max(0, other.evidenceDb + weight * (leadDb - allowanceDb));
            } else {
                other.evidenceDb = 0;
            }
        }
        float runnerUpDb = runnerUpDb(latest);
        float noisePartDb = LIMIT_PER_NOISE * tag.noiseDb;
        // The last two terms raise the limit for a move if two zones are both stronger than the tag's current zone. The
        // very last term allows for noise in the RSSI, which makes it harder to pick the stronger of the two.
        float limitDb = LIMIT_DB + noisePartDb + RUNNER_UP_SHARE * runnerUpDb + Math.min(runnerUpDb, noisePartDb);
        return latest.evidenceDb >= limitDb && signalDbm(latest, 0) > ownDbm;
    }

    /**
     * Called when a tag's own zone has not read it for too long. Returns true if the tag may move to the zone of
     * {@code successor}. Otherwise the tag keeps its zone until it is read again or departs.
     */
    static boolean allowsMove(Sighting expired, Sighting successor) {
        // If a reader uses its antennas in turn, any antenna can get the last read of a tag that leaves. So if both
        // zones were reading the tag, a later read in the other zone does not prove a move. The tag's current zone must
        // also have missed the tag for more than twice its longest recent interval between reads.
        boolean tookTurns = successor.firstMillis < expired.lastMillis;
        boolean missedTurn = (successor.lastMillis - expired.lastMillis) / 1e3f > 2 * expired.gapSeconds;
        return (missedTurn || !tookTurns) && successor.evidenceDb >= runnerUpDb(successor);
    }

    /**
     * Returns the highest summed RSSI advantage over the tag's current zone that any zone has, leaving out the zone of
     * {@code candidate}.
     */
    private static float runnerUpDb(Sighting candidate) {
        float evidenceDb = 0;
        for (Sighting other = candidate.tag.firstSighting; other != null; other = other.nextOfTag) {
            if (other.evidenceDb > evidenceDb && !other.zone.equals(candidate.zone)) {
                evidenceDb = other.evidenceDb;
            }
        }
        return evidenceDb;
    }

    /** Returns the strongest signal in the tag's zone, or NaN if a reader there has no RSSI or is not reading. */
    private static float ownSignalDbm(TrackedTag tag, long millis) {
        float dbm = Float.NEGATIVE_INFINITY;
        for (Sighting own = tag.firstSighting; own != null; own = own.nextOfTag) {
            if (own.zone.equals(tag.zone)) {
                dbm = Math.max(dbm, isComparable(own, millis) ? signalDbm(own, 0) : Float.NaN);
            }
        }
        return dbm;
    }

    private static boolean isComparable(Sighting sighting, long millis) {
        return sighting.rssiCount() > 0 && sighting.clock.hasKeptReading(sighting, millis);
    }

    /**
     * Returns the zone's latest RSSI, lowered if the zone has gone unusually long without reading the tag. Time in
     * which the reader was not reading, such as an outage, does not lower it.
     */
    private static float signalDbm(Sighting sighting, float graceSeconds) {
        return fadedDbm(sighting, sighting.unseenNanos() / 1e9f - graceSeconds);
    }

    private static float fadedDbm(Sighting sighting, float unseenSeconds) {
        float overdueSeconds = sighting.signalAgeSeconds + unseenSeconds - sighting.gapSeconds;
        return sighting.signalDbm - FADE_DB_PER_SECOND * Math.max(0, overdueSeconds);
    }
}
