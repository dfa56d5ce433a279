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
     * Finds the zone in which the tag has the highest mean RSSI, and returns one reader's recent reads in that zone.
     * Returns {@code latest} if there is a tie or no RSSI.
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
     * Finds the antenna that reads the tag with the highest RSSI, and returns the recent reads of that antenna's reader
     * and zone. Returns {@code latest} if there is a tie or no RSSI.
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
     * Returns true if a read in a different zone moves the tag to that zone. The tag does not move if a third zone has
     * a higher mean RSSI.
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
        // The latest read in the other zone must also be stronger than the mean of the tag's current zone. When a tag
        // fades from both zones, the zone that reads it less often keeps older, stronger values in its mean, and the
        // tag would otherwise move there by mistake.
        return leadDb > 0 && leadDb >= marginDb && other.rssiCount() > 0 && other.rssiDbm(0) > ownDbm;
    }

    /**
     * Returns true if the tag is leaving its zone, but it is too early to choose between two new zones. That is the
     * case if the zone of {@code other} has only just begun to read the tag, and does not lead the second new zone by
     * {@code marginDb}. The mean RSSI of that second zone may still include weak reads from before the move. A wrong
     * choice might never be corrected, because another move needs a lead of {@code marginDb}.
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
     * Called when a tag's current zone has not read it for too long. Returns the tag's recent reads in the zone to
     * which it moves, or null if it does not move.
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
     * Returns true if {@code sighting} is a better destination for a move than {@code best}. If both zones last read
     * the tag at about the same time, the higher mean RSSI wins. Otherwise the later read wins.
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
     * Returns true if the other zone kept reading the tag after the tag's own zone stopped, and did not just get the
     * last read of a departing tag. The other zone must have read the tag alone for as long as both zones read it
     * together, or for {@link #tailMillis} if that is shorter. If the other zone has only one read, that read must come
     * at least a third of {@link #tailMillis} after the own zone's last read.
     *
     * @param aheadMillis the time from the own zone's last read to the other zone's last read, excluding reader outages
     */
    private boolean wasReadAlone(Sighting other, long aheadMillis) {
        long ownMillis = other.tag.lastInZoneMillis;
        long alone = Math.min(other.lastMillis - ownMillis, aheadMillis);
        long required = other.firstMillis == other.lastMillis ? tailMillis() / 3 : ownMillis - other.firstMillis;
        return alone > 0 && alone >= Math.min(required, tailMillis());
    }

    /**
     * Returns the mean RSSI over all readers of the zone. With fewer than {@code minReads} recent reads it returns NaN,
     * for which every comparison is false.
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
