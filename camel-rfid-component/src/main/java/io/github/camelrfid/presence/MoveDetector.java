package io.github.camelrfid.presence;

import io.github.camelrfid.event.TagRead;

/**
 * Decides the moves of {@link PresenceRules#ADAPTIVE} with a cumulative sum (CUSUM). At each read, every other zone adds
 * its lead over the tag's own zone to its evidence, less an allowance. The tag moves when one zone's evidence exceeds a
 * limit. A large lead therefore moves a tag within a few reads, and a small lead takes longer.
 *
 * <p>A zone's signal is the latest RSSI of its strongest antenna. The signal fades once that antenna is overdue, which
 * means that it has not read the tag for longer than its longest recent gap.
 */
final class MoveDetector {
    /** A lead of this size never adds evidence, because RSSI is rounded to whole decibels and drifts by as much. */
    private static final float ALLOWANCE_DB = 1.5f;

    /** The allowance also includes this multiple of the tag's noise, so that a restless signal needs a larger lead. */
    private static final float ALLOWANCE_PER_NOISE = 1.8f;

    /** The evidence for a move. A tag that is clearly in another zone provides it in two or three reads. */
    private static final float LIMIT_DB = 14;

    /** The limit also includes this multiple of the tag's noise, because noisy reads are weaker evidence. */
    private static final float LIMIT_PER_NOISE = 9;

    /**
     * The limit also includes this share of the next best zone's evidence, so that a tag does not move there by way of a
     * weaker zone. The share is below 1, so that a tie between two zones ends.
     */
    private static final float RUNNER_UP_SHARE = 0.98f;

    /** The noise is a mean over about this many reads, so that the jump of a real move hardly changes it. */
    private static final float NOISE_READS = 50;

    /** How fast an overdue antenna's signal fades. Within two seconds, it falls below that of a typical neighbour. */
    private static final float FADE_DB_PER_SECOND = 7;

    /** Other zones start to fade this much later, so that a few missed reads do not pass a move to a weaker zone. */
    private static final float OTHER_ZONE_GRACE_SECONDS = 1;

    /** An antenna's longest gap shrinks by this share of the passing time, so it outlasts a turn in an antenna cycle. */
    private static final float GAP_DECAY = 0.15f;

    /** Reads that are closer together than this repeat the same measurement, and share the weight of one read. */
    private static final float INDEPENDENT_SECONDS = 0.02f;

    private MoveDetector() {}

    /** Returns how much a read counts, from 0 to 1, if it follows the previous read after this time. */
    static float weightOfRead(float gapSeconds) {
        return Math.min(1, gapSeconds / INDEPENDENT_SECONDS);
    }

    /**
     * Updates a sighting's signal and gap, and its tag's noise, with a read that has not been recorded yet.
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

    /** The part of a silence in which no antenna read the tag says nothing about this antenna, so it is left out. */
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

    /** Adds the evidence of a read that was just recorded. Returns true if the tag moves to the zone of that read. */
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
        // Two noisy zones that both lead are harder to tell apart, so the part for the noise then counts twice.
        float limitDb = LIMIT_DB + noisePartDb + RUNNER_UP_SHARE * runnerUpDb + Math.min(runnerUpDb, noisePartDb);
        return latest.evidenceDb >= limitDb && signalDbm(latest, 0) > ownDbm;
    }

    /**
     * Returns true if the tag may move to {@code successor} now that its own zone's last sighting has expired. If not, the
     * tag's next read decides, or the tag departs from its own zone.
     */
    static boolean allowsMove(Sighting expired, Sighting successor) {
        // In an antenna cycle, any antenna can get the last read of a tag that leaves.
        boolean tookTurns = successor.firstMillis < expired.lastMillis;
        boolean missedTurn = (successor.lastMillis - expired.lastMillis) / 1e3f > 2 * expired.gapSeconds;
        return (missedTurn || !tookTurns) && successor.evidenceDb >= runnerUpDb(successor);
    }

    /** Returns the most evidence of any zone other than that of {@code candidate}. */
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

    /** Only reading time makes a signal fade, so an outage does not. */
    private static float signalDbm(Sighting sighting, float graceSeconds) {
        return fadedDbm(sighting, sighting.unseenNanos() / 1e9f - graceSeconds);
    }

    private static float fadedDbm(Sighting sighting, float unseenSeconds) {
        float overdueSeconds = sighting.signalAgeSeconds + unseenSeconds - sighting.gapSeconds;
        return sighting.signalDbm - FADE_DB_PER_SECOND * Math.max(0, overdueSeconds);
    }
}
