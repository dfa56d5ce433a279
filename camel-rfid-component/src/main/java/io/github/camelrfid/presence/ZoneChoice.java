package io.github.camelrfid.presence;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Decides from a tag's traces which zone it belongs to. */
final class ZoneChoice {
    private static final int READS_BEHIND_A_MEAN = 5;

    private final double marginDb;
    private final long departMillis;

    ZoneChoice(PresenceRules rules) {
        this.marginDb = rules.moveMarginDb();
        this.departMillis = rules.departAfter().toMillis();
    }

    /** A trace in the zone that hears the tag best; without signals, or at a tie, the latest. */
    Trace strongest(Trace latest) {
        Trace best = latest;
        double bestDbm = meanDbm(latest.tag, latest.zone, latest.lastMillis, 1);
        for (Trace trace = latest.tag.traces; trace != null; trace = trace.sibling) {
            double dbm = meanDbm(latest.tag, trace.zone, latest.lastMillis, 1);
            if (dbm > bestDbm) {
                best = trace;
                bestDbm = dbm;
            }
        }
        return best;
    }

    /** Whether a read in another zone than the tag's own moves it there, rather than to a third. */
    boolean moves(Trace other, String ownZone) {
        boolean beaten = other.tag.isSeenInZone()
                ? leads(other, ownZone) && !isTooCloseToCall(other, ownZone)
                : outlasted(other, Long.MAX_VALUE);
        return beaten && strongest(other) == other;
    }

    private boolean leads(Trace other, String ownZone) {
        TrackedTag tag = other.tag;
        double ownDbm = meanDbm(tag, ownZone, other.lastMillis, READS_BEHIND_A_MEAN);
        double leadDb = meanDbm(tag, other.zone, other.lastMillis, READS_BEHIND_A_MEAN) - ownDbm;
        // When a tag fades from both zones, the mean of the one that reads it less often lags behind, and would win.
        return leadDb > 0 && leadDb >= marginDb && other.signalCount() > 0 && other.signalDbm(0) > ownDbm;
    }

    /**
     * Whether a zone that has only just begun to hear the tag is within the margin of a third. That one's mean still holds
     * reads from before the move, and a wrong choice between the two would never be corrected.
     */
    private boolean isTooCloseToCall(Trace other, String ownZone) {
        if (other.lastMillis - other.firstMillis >= departMillis) {
            return false;
        }
        TrackedTag tag = other.tag;
        double dbm = meanDbm(tag, other.zone, other.lastMillis, 1);
        for (Trace third = tag.traces; third != null; third = third.sibling) {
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
    Trace successor(Trace lapsed) {
        Duration missed = lapsed.clock.unseenFor(lapsed);
        Trace best = null;
        for (Trace trace = lapsed.tag.traces; trace != null; trace = trace.sibling) {
            long aheadMillis = missed.minus(trace.clock.unseenFor(trace)).toMillis();
            if (outlasted(trace, aheadMillis) && (best == null || isBetter(trace, best))) {
                best = trace;
            }
        }
        return best;
    }

    /** Of two zones that both still hear the tag, the signal decides; else the later read. */
    private boolean isBetter(Trace trace, Trace best) {
        long millis = trace.tag.lastMillis;
        double leadDb = meanDbm(trace.tag, trace.zone, millis, 1) - meanDbm(trace.tag, best.zone, millis, 1);
        boolean together = Math.abs(trace.lastMillis - best.lastMillis) < tailMillis();
        return (together && Math.abs(leadDb) > 0) ? leadDb > 0 : trace.lastMillis > best.lastMillis;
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
    private boolean outlasted(Trace other, long aheadMillis) {
        long ownMillis = other.tag.lastInZoneMillis;
        long alone = Math.min(other.lastMillis - ownMillis, aheadMillis);
        long doubt = other.firstMillis == other.lastMillis ? tailMillis() / 3 : ownMillis - other.firstMillis;
        return alone > 0 && alone >= Math.min(doubt, tailMillis());
    }

    /** Over all readers of the zone. With too few recent reads it is NaN, which loses every comparison. */
    private static double meanDbm(TrackedTag tag, String zone, long millis, int leastReads) {
        int sum = 0;
        int count = 0;
        for (Trace trace = tag.traces; trace != null; trace = trace.sibling) {
            if (trace.zone.equals(zone) && trace.clock.isRecent(trace.lastMillis, millis)) {
                for (int age = 0; age < trace.signalCount(); age++) {
                    sum += trace.signalDbm(age);
                    count++;
                }
            }
        }
        return count < leastReads ? Double.NaN : (double) sum / count;
    }
}
