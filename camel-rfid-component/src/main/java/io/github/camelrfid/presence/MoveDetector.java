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
    /** A lead of this size never adds evidence, because two antennas differ by as much for a tag midway between them. */
    private static final float ALLOWANCE_DB = 2;

    /** The allowance also includes this multiple of the tag's noise, so that a restless signal needs a larger lead. */
    private static final float ALLOWANCE_PER_NOISE = 1.5f;

    /** The evidence for a move. It equals two or three reads with the lead of a tag that is clearly in another zone. */
    private static final float LIMIT_DB = 20;

    /** The limit also includes this multiple of the tag's noise, because noisy reads are weaker evidence. */
    private static final float LIMIT_PER_NOISE = 7;

    /** The noise is a mean over about this many reads, so that the jump of a real move hardly changes it. */
    private static final float NOISE_READS = 70;

    /** How fast an overdue antenna's signal fades. After two seconds, it is below that of a typical neighbour. */
    private static final float FADE_DB_PER_SECOND = 6;

    /** An antenna's longest gap shrinks by this share of the passing time, so it outlasts the antenna's turn in a cycle. */
    private static final float GAP_DECAY = 0.25f;

    /** Reads that are closer together than this repeat the same measurement, and share the weight of one read. */
    private static final float INDEPENDENT_SECONDS = 0.06f;

    private MoveDetector() {}

    /**
     * Updates the signal, gap and noise with a read, before the sighting records it.
     *
     * @return the weight of the read as evidence, from 0 to 1
     */
    static float learn(Sighting sighting, TagRead read, long millis) {
        if (millis < sighting.lastMillis) {
            return 0;
        }
        float seconds = sighting.clock.gapSeconds(sighting, millis);
        boolean isFirst = sighting.rssiCount() == 0;
        sighting.signalAgeSeconds += seconds;
        Integer rssiDbm = read.rssiDbm();
        short antenna = read.antenna() == null ? 0 : read.antenna().shortValue();
        boolean isSameAntenna = antenna == sighting.signalAntenna;
        if (isFirst || rssiDbm == null || isSameAntenna || rssiDbm >= fadedDbm(sighting, 0)) {
            float gap = isSameAntenna ? sighting.signalAgeSeconds : seconds;
            sighting.gapSeconds = Math.max(gap, sighting.gapSeconds - GAP_DECAY * sighting.signalAgeSeconds);
            sighting.signalAgeSeconds = 0;
            sighting.signalAntenna = antenna;
            if (rssiDbm != null) {
                if (isSameAntenna && !isFirst) {
                    sighting.tag.noiseDb +=
                            (Math.abs(rssiDbm - sighting.signalDbm) - sighting.tag.noiseDb) / NOISE_READS;
                }
                sighting.signalDbm = Sighting.toByte(rssiDbm);
            }
        }
        return isFirst ? 1 : Math.min(1, seconds / INDEPENDENT_SECONDS);
    }

    /** Adds the evidence of a read that was just recorded. Returns true if the tag moves to the zone of that read. */
    static boolean shouldMove(Sighting latest, float weight) {
        TrackedTag tag = latest.tag;
        float ownDbm = ownSignalDbm(tag, latest.lastMillis);
        if (Float.isNaN(ownDbm) || !latest.clock.isRecent(latest.lastMillis, tag.lastMillis)) {
            return false;
        }
        float allowanceDb = ALLOWANCE_DB + ALLOWANCE_PER_NOISE * tag.noiseDb;
        float runnerUpDb = 0;
        for (Sighting other = tag.firstSighting; other != null; other = other.nextOfTag) {
            if (!other.zone.equals(tag.zone) && isComparable(other, latest.lastMillis)) {
                other.evidenceDb = Math.max(0, other.evidenceDb + weight * (signalDbm(other) - ownDbm - allowanceDb));
                runnerUpDb = other.zone.equals(latest.zone) ? runnerUpDb : Math.max(runnerUpDb, other.evidenceDb);
            }
        }
        // The limit counts from the evidence of the next best zone, so that the tag does not move there by way of this
        // one.
        return latest.evidenceDb >= runnerUpDb + LIMIT_DB + LIMIT_PER_NOISE * tag.noiseDb && signalDbm(latest) > ownDbm;
    }

    /** Returns the strongest signal in the tag's zone, or NaN if a reader there has no RSSI or is not reading. */
    private static float ownSignalDbm(TrackedTag tag, long millis) {
        float dbm = Float.NEGATIVE_INFINITY;
        for (Sighting own = tag.firstSighting; own != null; own = own.nextOfTag) {
            if (own.zone.equals(tag.zone)) {
                dbm = Math.max(dbm, isComparable(own, millis) ? signalDbm(own) : Float.NaN);
            }
        }
        return dbm;
    }

    private static boolean isComparable(Sighting sighting, long millis) {
        return sighting.rssiCount() > 0 && sighting.clock.hasKeptReading(sighting, millis);
    }

    /** Only reading time makes a signal fade, so an outage does not. */
    private static float signalDbm(Sighting sighting) {
        return fadedDbm(sighting, sighting.unseenNanos() / 1e9f);
    }

    private static float fadedDbm(Sighting sighting, float unseenSeconds) {
        float overdueSeconds = sighting.signalAgeSeconds + unseenSeconds - sighting.gapSeconds;
        return sighting.signalDbm - FADE_DB_PER_SECOND * Math.max(0, overdueSeconds);
    }
}
