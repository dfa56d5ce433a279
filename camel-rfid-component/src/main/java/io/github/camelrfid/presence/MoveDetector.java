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
     * The least evidence that is needed to move a tag to another zone. The evidence is that zone's RSSI lead over the
     * tag's current zone, summed over the reads. If the tag is clearly in the other zone, two or three reads suffice.
     */
    private static final float LIMIT_DB = 14;

    /**
     * Raises the limit for a move when a tag's RSSI is noisy. The noise is the mean change of the tag's RSSI between
     * reads. It is multiplied by this factor and added to {@link #LIMIT_DB}.
     */
    private static final float LIMIT_PER_NOISE = 9;

    /**
     * Keeps a tag from moving to the second strongest zone on its way to the strongest. Suppose that a tag is in zone
     * A, and that zones B and C both read it more strongly. Each of B and C then sums its RSSI lead over A. To get the
     * tag, B's sum must exceed the usual limit by this fraction of C's sum. The fraction is below 1 so that the tag
     * still moves if B and C are equally strong.
     */
    private static final float RUNNER_UP_SHARE = 0.98f;

    /**
     * The mean change of a tag's RSSI is averaged over about this many reads, so that one jump at a real move hardly
     * affects it.
     */
    private static final float NOISE_READS = 50;

    /**
     * How fast a tag's last RSSI at an antenna is lowered once the antenna has gone unusually long without reading the
     * tag. At this rate, the RSSI falls below that of a typical neighbouring zone within two seconds. The tag can then
     * move to that zone.
     */
    private static final float FADE_DB_PER_SECOND = 7;

    /**
     * When a zone stops reading a tag, the zone's last RSSI is gradually lowered. For zones other than the tag's
     * current zone, the lowering is delayed by this time. Without the delay, a tag could move to the second strongest
     * zone just because the strongest zone missed a few reads.
     */
    private static final float OTHER_ZONE_GRACE_SECONDS = 1;

    /**
     * How fast the remembered longest gap between an antenna's reads of a tag shrinks. It loses this many seconds each
     * second. The rate is low because a reader may use its antennas in turn. Each antenna then has one long gap in
     * every cycle, and that gap must still be remembered in the next cycle.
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
     * Updates the statistics for detecting a move, with a new read. The statistics are the tag's RSSI in the zone, the
     * longest gap between reads there, and how much the RSSI varies. Call this before the read is added to
     * {@code sighting}.
     *
     * @return how much the read counts, from 0 to 1 (see {@link #weightOfRead})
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
     * Returns whether the tag should move to the zone that has just read it. Each zone other than the tag's current
     * zone keeps a running sum of its RSSI lead over the current zone. This method updates those sums, and checks
     * whether the sum of the zone that read the tag has reached the limit.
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
        // If several zones compete for the tag, one must clearly beat the others. So add most of the best competitor's
        // summed RSSI lead (runnerUpDb) to the limit. Also add a margin for noise, because noise can make either
        // competitor look stronger.
        float limitDb = LIMIT_DB + noisePartDb + RUNNER_UP_SHARE * runnerUpDb + Math.min(runnerUpDb, noisePartDb);
        return latest.evidenceDb >= limitDb && signalDbm(latest, 0) > ownDbm;
    }

    /**
     * Decides whether a tag moves when its current zone has stopped reading it. {@code expired} holds the tag's reads in
     * the current zone, and {@code successor} holds its reads in another zone. If the result is false, the tag keeps
     * its zone until it is read again or departs.
     */
    static boolean allowsMove(Sighting expired, Sighting successor) {
        // A reader may use its antennas in turn, so any antenna can get the last read of a departing tag. If both zones
        // were reading the tag, it is therefore not enough that the other zone read it last. The current zone must also
        // have missed its turn: it must have been silent for more than twice its longest recent gap between reads.
        boolean tookTurns = successor.firstMillis < expired.lastMillis;
        boolean missedTurn = (successor.lastMillis - expired.lastMillis) / 1e3f > 2 * expired.gapSeconds;
        return (missedTurn || !tookTurns) && successor.evidenceDb >= runnerUpDb(successor);
    }

    /**
     * Returns the most evidence for a move that any zone other than {@code candidate}'s has collected. A zone's
     * evidence is the running sum of the decibels by which it reads the tag more strongly than the tag's current zone.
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

    /**
     * Returns the tag's strongest RSSI in its current zone. Returns NaN if one of that zone's readers reports no RSSI
     * or has stopped reading.
     */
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
