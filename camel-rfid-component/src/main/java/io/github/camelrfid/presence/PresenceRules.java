package io.github.camelrfid.presence;

import java.time.Duration;

/**
 * When a tag arrives, moves and departs.
 *
 * @param arriveAfterReads a tag arrives at this many reads, at least 1
 * @param departAfter a tag departs when unseen for this much reading time, from a millisecond to 365 days
 * @param moveMarginDb a tag moves to a zone whose mean signal beats that of its own by this much, at least 0
 * @param maxTags the most tags tracked at once, those that have not yet arrived included
 */
public record PresenceRules(int arriveAfterReads, Duration departAfter, double moveMarginDb, int maxTags) {
    /** The limit that fits a heap of 512 MB. */
    public static final int DEFAULT_MAX_TAGS = 1_000_000;

    /** One read, 3 seconds and 6 dB. */
    public static final PresenceRules DEFAULT = new PresenceRules(1, Duration.ofSeconds(3), 6);

    /** Refuses a value out of range with an {@link IllegalArgumentException} that names it. */
    public PresenceRules {
        if (arriveAfterReads < 1) {
            throw new IllegalArgumentException("arriveAfterReads must be at least 1, not " + arriveAfterReads);
        }
        if (departAfter.compareTo(Duration.ofMillis(1)) < 0 || departAfter.compareTo(Duration.ofDays(365)) > 0) {
            throw new IllegalArgumentException("departAfter must be from 1 ms to 365 days, not " + departAfter);
        }
        if (!Double.isFinite(moveMarginDb) || moveMarginDb < 0) {
            throw new IllegalArgumentException("moveMarginDb must be at least 0, not " + moveMarginDb);
        }
        if (maxTags < 1) {
            throw new IllegalArgumentException("maxTags must be at least 1, not " + maxTags);
        }
    }

    /** Rules for up to {@link #DEFAULT_MAX_TAGS} tags. */
    public PresenceRules(int arriveAfterReads, Duration departAfter, double moveMarginDb) {
        this(arriveAfterReads, departAfter, moveMarginDb, DEFAULT_MAX_TAGS);
    }
}
