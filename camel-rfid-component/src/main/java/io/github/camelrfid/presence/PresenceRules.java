package io.github.camelrfid.presence;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * When a tag arrives, moves and departs. Immutable: each {@code with} method gives a changed copy, and refuses a value out of
 * range with an {@link IllegalArgumentException} that names it.
 *
 * <pre>{@code PresenceRules.DEFAULT.withDepartAfter(Duration.ofSeconds(5))}</pre>
 */
public final class PresenceRules {
    /** One read, 3 seconds, 6 dB, and a million tags, which fit a heap of 512 MB. */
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

    /** A tag arrives at this many reads. */
    public int arriveAfterReads() {
        return arriveAfterReads;
    }

    /** Takes 1 or more. */
    public PresenceRules withArriveAfterReads(int reads) {
        if (reads < 1) {
            throw new IllegalArgumentException("arriveAfterReads must be at least 1, not " + reads);
        }
        return new PresenceRules(reads, departAfter, moveMarginDb, maxTags);
    }

    /** A tag departs when unseen for this much reading time. */
    public Duration departAfter() {
        return departAfter;
    }

    /** Takes from a millisecond to 365 days. */
    public PresenceRules withDepartAfter(Duration readingTime) {
        if (readingTime.compareTo(Duration.ofMillis(1)) < 0 || readingTime.compareTo(Duration.ofDays(365)) > 0) {
            throw new IllegalArgumentException("departAfter must be from 1 ms to 365 days, not " + readingTime);
        }
        return new PresenceRules(arriveAfterReads, readingTime, moveMarginDb, maxTags);
    }

    /** A tag moves to a zone whose mean signal beats that of its own by this much. */
    public double moveMarginDb() {
        return moveMarginDb;
    }

    /** Takes 0 or more. */
    public PresenceRules withMoveMarginDb(double marginDb) {
        if (!Double.isFinite(marginDb) || marginDb < 0) {
            throw new IllegalArgumentException("moveMarginDb must be at least 0, not " + marginDb);
        }
        return new PresenceRules(arriveAfterReads, departAfter, marginDb, maxTags);
    }

    /** The most tags tracked at once, those that have not yet arrived included. */
    public int maxTags() {
        return maxTags;
    }

    /** Takes 1 or more. */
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

    /** As the options of a URI. */
    @Override
    public String toString() {
        return "arriveAfterReads=%s&departAfter=%s&moveMarginDb=%s&maxTags=%s".formatted(values().toArray());
    }

    private List<Object> values() {
        return List.of(arriveAfterReads, departAfter, moveMarginDb, maxTags);
    }
}
