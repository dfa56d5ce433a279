package io.github.camelrfid.presence;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Decides which zone a tag is in, from each reader's recent reads of the tag. */
record ZoneResolver(double marginDb, long departMillis) {
    private static final int MIN_READS_TO_COMPARE = 5;

    ZoneResolver(PresenceRules rules) {
        this(rules.moveMarginDb(), rules.departAfter().toMillis());
    }

    /**
     * Finds the zone in which the tag has the highest mean RSSI, and returns a sighting (one reader's recent reads of
     * the tag) from that zone. Returns {@code latest} if there is a tie or no RSSI.
     */
    Sighting strongest(Sighting latest) {
        Sighting best = latest;
        double bestDbm = meanDbm(latest.tag, latest.zone, latest.lastMillis, 1);
        for (Sighting sighting = latest.tag.firstSighting; sighting != null; sighting = sighting.nextOfTag) {
            double dbm = meanDbm(latest.tag, sighting.zone, latest.lastMillis, 1);
            if (dbm > bestDbm) {
                best = sighting;
                bestDbm = dbm;
            }
        }
        return best;
    }

    /**
     * Returns the sighting (one reader's recent reads of the tag in one zone) that includes the antenna with the
     * highest RSSI. Returns {@code latest} if there is a tie or no RSSI.
     */
    static Sighting strongestAntenna(Sighting latest) {
        Sighting best = latest;
        for (Sighting sighting = latest.tag.firstSighting; sighting != null; sighting = sighting.nextOfTag) {
            if (sighting.rssiCount() > 0 && best.rssiCount() > 0 && sighting.signalDbm > best.signalDbm) {
                best = sighting;
            }
        }
        return best;
    }

    /**
     * Returns true if the tag should move from {@code ownZone} to the zone of {@code other}, which has just read it.
     * The tag does not move if a third zone has a higher mean RSSI.
     */
    boolean shouldMove(Sighting other, String ownZone) {
        boolean otherZoneWins = other.tag.isSeenInZone()
                ? leadsByMargin(other, ownZone) && !isAmbiguous(other, ownZone)
                : wasReadAlone(other, Long.MAX_VALUE);
        return otherZoneWins && strongest(other) == other;
    }

    private boolean leadsByMargin(Sighting other, String ownZone) {
        TrackedTag tag = other.tag;
        double ownDbm = meanDbm(tag, ownZone, other.lastMillis, MIN_READS_TO_COMPARE);
        double leadDb = meanDbm(tag, other.zone, other.lastMillis, MIN_READS_TO_COMPARE) - ownDbm;
        // Also require that the other zone's latest RSSI is above the current zone's mean. Comparing only the means is
        // not enough when a tag moves away from both zones. A zone that rarely reads the tag still has old, strong
        // reads in its mean, and would wrongly seem to be the stronger zone.
        return leadDb > 0 && leadDb >= marginDb && other.rssiCount() > 0 && other.rssiDbm(0) > ownDbm;
    }

    /**
     * Returns true if it is too early to move the tag to the zone of {@code other}, because the tag may really be in a
     * third zone. For example, a tag leaves zone A, and zones B and C both read it. If B has only just begun to read
     * the tag, the move to B waits until B's mean RSSI is {@code marginDb} above C's.
     *
     * <p>Without this wait, B could win only because C's mean still includes old, weak reads. That wrong move might
     * never be corrected, because a move from B to C requires C to be {@code marginDb} stronger than B.
     */
    private boolean isAmbiguous(Sighting other, String ownZone) {
        if (other.lastMillis - other.firstMillis >= departMillis) {
            return false;
        }
        TrackedTag tag = other.tag;
        double dbm = meanDbm(tag, other.zone, other.lastMillis, 1);
        for (Sighting third = tag.firstSighting; third != null; third = third.nextOfTag) {
            if (!third.zone.equals(ownZone)
                    && !third.zone.equals(other.zone)
                    && dbm - meanDbm(tag, third.zone, other.lastMillis, 1) < marginDb) {
                return true;
            }
        }
        return false;
    }

    /**
     * Chooses a tag's new zone after its current zone has stopped reading it. Returns the sighting (one reader's recent
     * reads of the tag) in the new zone, or null if the tag does not move.
     */
    @Nullable
    Sighting successor(Sighting expired) {
        Sighting best = null;
        for (Sighting sighting = expired.tag.firstSighting; sighting != null; sighting = sighting.nextOfTag) {
            long aheadMillis = TimeUnit.NANOSECONDS.toMillis(expired.unseenNanos() - sighting.unseenNanos());
            if (wasReadAlone(sighting, aheadMillis) && (best == null || isBetter(sighting, best))) {
                best = sighting;
            }
        }
        return best;
    }

    /**
     * Compares two zones that a tag could move to, and returns true if the zone of {@code sighting} is the better one.
     * The zone that read the tag last is better. If both read it at about the same time, the zone with the higher mean
     * RSSI is better.
     */
    private boolean isBetter(Sighting sighting, Sighting best) {
        long millis = sighting.tag.lastMillis;
        double leadDb = meanDbm(sighting.tag, sighting.zone, millis, 1) - meanDbm(sighting.tag, best.zone, millis, 1);
        boolean together = Math.abs(sighting.lastMillis - best.lastMillis) < tailMillis();
        return (together && Math.abs(leadDb) > 0) ? leadDb > 0 : sighting.lastMillis > best.lastMillis;
    }

    /**
     * Returns half of {@code departAfter}. A neighbouring zone is assumed to get stray reads of a departing tag for up
     * to this long after the tag's own zone last read it.
     */
    long tailMillis() {
        return departMillis / 2;
    }

    /**
     * Returns true if the zone of {@code other} kept reading the tag for long enough after the tag's current zone had
     * stopped. This distinguishes a move from a departure in which a neighbouring zone happens to get the last read.
     *
     * <p>For example, if both zones read the tag together for 1 s, the other zone must then read it alone for 1 s. The
     * required time is capped at {@link #tailMillis}. If the other zone has read the tag only once, that read must be
     * at least a third of {@link #tailMillis} later than the current zone's last read.
     *
     * @param aheadMillis the time from the current zone's last read to the other zone's last read, not counting reader
     *     outages
     */
    private boolean wasReadAlone(Sighting other, long aheadMillis) {
        long ownMillis = other.tag.lastInZoneMillis;
        long alone = Math.min(other.lastMillis - ownMillis, aheadMillis);
        long required = other.firstMillis == other.lastMillis ? tailMillis() / 3 : ownMillis - other.firstMillis;
        return alone > 0 && alone >= Math.min(required, tailMillis());
    }

    /**
     * Returns the tag's mean RSSI over all readers of the zone. Returns NaN if there are fewer than {@code minReads}
     * recent reads. Callers rely on the fact that any comparison with NaN is false.
     */
    private static double meanDbm(TrackedTag tag, String zone, long millis, int minReads) {
        int sum = 0;
        int count = 0;
        for (Sighting sighting = tag.firstSighting; sighting != null; sighting = sighting.nextOfTag) {
            if (sighting.zone.equals(zone) && sighting.clock.isRecent(sighting.lastMillis, millis)) {
                for (int age = 0; age < sighting.rssiCount(); age++) {
                    sum += sighting.rssiDbm(age);
                    count++;
                }
            }
        }
        return count < minReads ? Double.NaN : (double) sum / count;
    }
}
