package io.github.camelrfid.presence;

import org.jspecify.annotations.Nullable;

/**
 * Computes a tag's departure timeout: how long the tag must go unread before it departs. The timeout grows with the
 * longest recent interval between two reads of that tag.
 */
record DepartureTimeout(long minNanos, long maxNanos, boolean assumesGap) {
    /**
     * The assumed interval between two reads for a new tag or antenna, used until a real interval has been measured.
     * The value suits a reader that uses four antennas in turn for one second each: every antenna then pauses for three
     * seconds.
     */
    static final float ASSUMED_GAP_SECONDS = 3;

    /**
     * The safety factor in a tag's departure timeout, which is {@code departAfter / 2 + GAP_FACTOR * gap}. Here
     * {@code gap} is the longest recent interval between the tag's reads. The factor is above 1, because the next
     * interval may be even longer.
     */
    private static final float GAP_FACTOR = 1.6f;

    /**
     * Controls how fast a tag's departure timeout recovers. One long gap between a tag's reads raises the timeout. The
     * effect of that gap then fades over roughly this number of reads.
     */
    private static final float GAP_MEMORY_READS = 130;

    DepartureTimeout(PresenceRules rules) {
        // With emit=passages, a new tag starts with the shortest departure timeout. A tag that has gone through a door
        // may come back right away. That counts as a second passage only if the tag has departed in between.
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
     * Returns the interval between reads, in seconds, to assume for a tag that has just arrived. Normally this is a
     * fixed default. With {@code emit=passages}, it is always 0.
     *
     * <p>A tag that returns within {@code maxDepartAfter} of its last read probably never left, and was only missed by
     * the reader. For such a tag, the result is at least the length of its absence, so that another absence of that
     * length is less likely to make it depart.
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
