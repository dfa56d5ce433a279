package io.github.camelrfid.presence;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Decides from a tag's traces which zone it belongs to. */
final class ZoneResolver {
    private static final int MIN_READS_TO_COMPARE = 5;

    private final double marginDb;
    private final long departMillis;

    ZoneResolver(PresenceRules rules) {
        this.marginDb = rules.moveMarginDb();
        this.departMillis = rules.departAfter().toMillis();
    }

    /** A trace in the zone that hears the tag best; without signals, or at a tie, the latest. */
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

    /** Whether a read in another zone than the tag's own moves it there, rather than to a third. */
    boolean shouldMove(Sighting other, String ownZone) {
        boolean beaten = other.tag.isSeenInZone()
                ? leadsByMargin(other, ownZone) && !isAmbiguous(other, ownZone)
                : wasReadAlone(other, Long.MAX_VALUE);
        return beaten && strongest(other) == other;
    }

    private boolean leadsByMargin(Sighting other, String ownZone) {
        TrackedTag tag = other.tag;
        double ownDbm = meanDbm(tag, ownZone, other.lastMillis, MIN_READS_TO_COMPARE);
        double leadDb = meanDbm(tag, other.zone, other.lastMillis, MIN_READS_TO_COMPARE) - ownDbm;
        // When a tag fades from both zones, the mean of the one that reads it less often lags behind, and would win.
        return leadDb > 0 && leadDb >= marginDb && other.rssiCount() > 0 && other.rssiDbm(0) > ownDbm;
    }

    /**
     * Whether a zone that has only just begun to hear the tag is within the margin of a third. That one's mean still holds
     * reads from before the move, and a wrong choice between the two would never be corrected.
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

    /** Where a tag goes now that the last trace in its own zone has lapsed; null if nowhere. */
    @Nullable
    Sighting successor(Sighting lapsed) {
        Duration missed = lapsed.clock.unseenFor(lapsed);
        Sighting best = null;
        for (Sighting sighting = lapsed.tag.firstSighting; sighting != null; sighting = sighting.nextOfTag) {
            long aheadMillis = missed.minus(sighting.clock.unseenFor(sighting)).toMillis();
            if (wasReadAlone(sighting, aheadMillis) && (best == null || isBetter(sighting, best))) {
                best = sighting;
            }
        }
        return best;
    }

    /** Of two zones that both still hear the tag, the signal decides; else the later read. */
    private boolean isBetter(Sighting sighting, Sighting best) {
        long millis = sighting.tag.lastMillis;
        double leadDb = meanDbm(sighting.tag, sighting.zone, millis, 1) - meanDbm(sighting.tag, best.zone, millis, 1);
        boolean together = Math.abs(sighting.lastMillis - best.lastMillis) < tailMillis();
        return (together && Math.abs(leadDb) > 0) ? leadDb > 0 : sighting.lastMillis > best.lastMillis;
    }

    /** For how long a tag that is on its way out may still be overheard from next door. */
    long tailMillis() {
        return departMillis / 2;
    }

    /**
     * Whether the other zone had the tag to itself, and did not just happen to get the last read of one that left.
     *
     * @param aheadMillis by how much reading time its last read is the later one, which leaves outages out
     */
    private boolean wasReadAlone(Sighting other, long aheadMillis) {
        long ownMillis = other.tag.lastInZoneMillis;
        long alone = Math.min(other.lastMillis - ownMillis, aheadMillis);
        long doubt = other.firstMillis == other.lastMillis ? tailMillis() / 3 : ownMillis - other.firstMillis;
        return alone > 0 && alone >= Math.min(doubt, tailMillis());
    }

    /** Over all readers of the zone. With too few recent reads it is NaN, which loses every comparison. */
    private static double meanDbm(TrackedTag tag, String zone, long millis, int leastReads) {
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
        return count < leastReads ? Double.NaN : (double) sum / count;
    }
}
