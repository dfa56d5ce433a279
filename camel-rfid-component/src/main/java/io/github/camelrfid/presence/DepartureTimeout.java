package io.github.camelrfid.presence;

import org.jspecify.annotations.Nullable;

/**
 * Computes a tag's departure timeout: how long the tag must go unread before it departs. The timeout grows with the
 * longest recent interval between two reads of that tag.
 */
record DepartureTimeout(long minNanos, long maxNanos, boolean assumesGap) {
    /**
     * The interval between two reads that is assumed for a new tag or antenna, until real intervals have been measured.
     * A reader that uses four antennas in turn, for a second each, leaves each antenna unused for this long.
     */
    static final float ASSUMED_GAP_SECONDS = 3;

    /**
     * A tag departs after it has gone unread for half of {@code departAfter}, plus this factor times the longest recent
     * interval between its reads. The factor is above 1, because the next interval may be longer still.
     */
    private static final float GAP_FACTOR = 1.6f;

    /**
     * The approximate number of reads after which a long gap between a tag's reads is forgotten. A long gap raises the
     * tag's departure timeout, and forgetting it lowers the timeout again once the tag is read reliably.
     */
    private static final float GAP_MEMORY_READS = 130;

    DepartureTimeout(PresenceRules rules) {
        // With emit=passages, a new tag starts with the shortest timeout. A tag passes a door in a moment, and must
        // depart quickly so that a prompt return counts as a new passage.
        this(rules.departAfter().toNanos(), rules.maxDepartAfter().toNanos(), !rules.reportsPassages());
    }

    boolean isFixed() {
        return minNanos == maxNanos;
    }

    /**
     * Returns the time without a read after which a tag departs, given the longest recent interval between its reads.
     */
    long nanos(float gapSeconds) {
        long nanos = minNanos / 2 + (long) (GAP_FACTOR * Math.min(gapSeconds * 1e9, (double) maxNanos));
        return Math.max(minNanos, Math.min(maxNanos, nanos));
    }

    /**
     * Returns the gap between reads to expect for a tag that has just arrived, in seconds. Normally this is a fixed
     * guess. However, the tag may have departed only because the reader missed it for a while. So if the tag was last
     * read within {@code maxDepartAfter}, the result is at least the time since that read.
     *
     * @param previousStay the tag's state when it last departed, or null if that is not known
     */
    float firstGap(TrackedTag tag, @Nullable TrackedTag previousStay) {
        if (!assumesGap) {
            return 0;
        }
        if (previousStay == null) {
            return ASSUMED_GAP_SECONDS;
        }
        float absentSeconds = (tag.firstMillis - previousStay.lastMillis) / 1e3f;
        float gapSeconds = absentSeconds <= maxNanos / 1e9f ? absentSeconds : ASSUMED_GAP_SECONDS;
        return Math.max(previousStay.gapSeconds, gapSeconds);
    }

    /**
     * Updates the longest recent interval between the tag's reads. Call this before the read at {@code millis} is
     * recorded.
     */
    void learnGap(TrackedTag tag, long millis) {
        if (isFixed() || tag.firstSighting == null) {
            return;
        }
        float gap = Float.MAX_VALUE;
        for (Sighting sighting = tag.firstSighting; sighting != null; sighting = sighting.nextOfTag) {
            gap = Math.min(gap, sighting.clock.gapSeconds(sighting, millis));
        }
        tag.gapSeconds = Math.max(gap, tag.gapSeconds * (1 - MoveDetector.weightOfRead(gap) / GAP_MEMORY_READS));
    }
}
