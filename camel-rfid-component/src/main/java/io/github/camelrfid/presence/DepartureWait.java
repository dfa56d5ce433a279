package io.github.camelrfid.presence;

import org.jspecify.annotations.Nullable;

/** Learns the gaps between a tag's reads, and derives from them how long the tag must go unread to depart. */
record DepartureWait(long minNanos, long maxNanos, boolean assumesGap) {
    /**
     * The gap that is assumed for a new tag or antenna. A reader that stays on each of four antennas for a second leaves
     * each of them silent for this long.
     */
    static final float ASSUMED_GAP_SECONDS = 3;

    /** The next gap may be longer than the longest so far, so the wait grows by this multiple of that gap. */
    private static final float GAP_FACTOR = 1.6f;

    /** A long gap is forgotten over about this many reads, so that a tag that is read well departs promptly. */
    private static final float GAP_MEMORY_READS = 130;

    DepartureWait(PresenceRules rules) {
        // A tag in a door is read for only a moment, and may soon come back, so no gap is assumed for it.
        this(rules.departAfter().toNanos(), rules.maxDepartAfter().toNanos(), !rules.reportsPassages());
    }

    boolean isFixed() {
        return minNanos == maxNanos;
    }

    /** Returns the wait for a tag or sighting whose longest recent gap is {@code gapSeconds}. */
    long nanos(float gapSeconds) {
        long nanos = minNanos / 2 + (long) (GAP_FACTOR * Math.min(gapSeconds * 1e9, (double) maxNanos));
        return Math.max(minNanos, Math.min(maxNanos, nanos));
    }

    /**
     * Returns the gap with which a tag starts. A tag that is back within {@code maxDepartAfter} has probably not been
     * away, so its absence counts as a gap.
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

    /** Learns from a read at {@code millis}, before the read is recorded. */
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
