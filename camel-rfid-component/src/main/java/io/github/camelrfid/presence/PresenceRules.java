package io.github.camelrfid.presence;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rules that decide when a tag arrives, moves and departs. Instances are immutable: each {@code with} method
 * returns a modified copy, or throws {@link IllegalArgumentException} if the value is out of range.
 *
 * <p>Example: {@code PresenceRules.DEFAULT.withDepartAfter(Duration.ofSeconds(5))}
 */
public final class PresenceRules {
    /**
     * The defaults: a tag arrives at its first read, departs after 3 seconds, and moves at a margin of 6 dB. Up to a
     * million tags are tracked, which fit in a heap of 512 MB.
     */
    public static final PresenceRules DEFAULT = new PresenceRules(1, Duration.ofSeconds(3), 6, 1_000_000);

    private final int arriveAfterReads;
    private final Duration departAfter;
    private final double moveMarginDb;
    private final int maxTags;

    private PresenceRules(int arriveAfterReads, Duration departAfter, double moveMarginDb, int maxTags) {
        this.arriveAfterReads = arriveAfterReads;
        this.departAfter = departAfter;
        this.moveMarginDb = moveMarginDb;
        this.maxTags = maxTags;
    }

    /** Returns the number of reads after which a tag arrives. */
    public int arriveAfterReads() {
        return arriveAfterReads;
    }

    /** Returns a copy with this {@link #arriveAfterReads}, which must be at least 1. */
    public PresenceRules withArriveAfterReads(int reads) {
        if (reads < 1) {
            throw new IllegalArgumentException("arriveAfterReads must be at least 1, not " + reads);
        }
        return new PresenceRules(reads, departAfter, moveMarginDb, maxTags);
    }

    /**
     * Returns how long a tag must go unread before it departs. Only time in which its readers are actually reading
     * counts.
     */
    public Duration departAfter() {
        return departAfter;
    }

    /** Returns a copy with this {@link #departAfter}, which must be from 1 millisecond to 365 days. */
    public PresenceRules withDepartAfter(Duration readingTime) {
        if (readingTime.compareTo(Duration.ofMillis(1)) < 0 || readingTime.compareTo(Duration.ofDays(365)) > 0) {
            throw new IllegalArgumentException("departAfter must be from 1 ms to 365 days, not " + readingTime);
        }
        return new PresenceRules(arriveAfterReads, readingTime, moveMarginDb, maxTags);
    }

    /**
     * Returns the margin in dB by which another zone's mean RSSI must exceed that of a tag's current zone for the tag
     * to move.
     */
    public double moveMarginDb() {
        return moveMarginDb;
    }

    /** Returns a copy with this {@link #moveMarginDb}, which must not be negative. */
    public PresenceRules withMoveMarginDb(double marginDb) {
        if (!Double.isFinite(marginDb) || marginDb < 0) {
            throw new IllegalArgumentException("moveMarginDb must be at least 0, not " + marginDb);
        }
        return new PresenceRules(arriveAfterReads, departAfter, marginDb, maxTags);
    }

    /**
     * Returns the maximum number of tags tracked at once, including tags that have been read but have not yet arrived.
     */
    public int maxTags() {
        return maxTags;
    }

    /** Returns a copy with this {@link #maxTags}, which must be at least 1. */
    public PresenceRules withMaxTags(int tags) {
        if (tags < 1) {
            throw new IllegalArgumentException("maxTags must be at least 1, not " + tags);
        }
        return new PresenceRules(arriveAfterReads, departAfter, moveMarginDb, tags);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PresenceRules rules && values().equals(rules.values());
    }

    @Override
    public int hashCode() {
        return values().hashCode();
    }

    /** Returns the rules in the form of URI options. */
    @Override
    public String toString() {
        return "arriveAfterReads=%s&departAfter=%s&moveMarginDb=%s&maxTags=%s".formatted(values().toArray());
    }

    private List<Object> values() {
        return List.of(arriveAfterReads, departAfter, moveMarginDb, maxTags);
    }
}
