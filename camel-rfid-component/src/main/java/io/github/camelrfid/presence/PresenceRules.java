package io.github.camelrfid.presence;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The rules that decide when a tag arrives, moves and departs. Instances are immutable: each {@code with} method
 * returns a modified copy, or throws {@link IllegalArgumentException} if the value is out of range.
 *
 * <p>Example: {@code PresenceRules.ADAPTIVE.withMaxDepartAfter(Duration.ofSeconds(60))}
 */
public final class PresenceRules {
    /**
     * Fixed rules: a tag arrives at its first read, departs after 3 seconds without a read, and moves to a zone whose
     * mean RSSI is 6 dB higher. Up to a million tags are tracked, which fit in a heap of 512 MB.
     */
    public static final PresenceRules DEFAULT = new PresenceRules(new Values());

    /**
     * The rules that endpoints use by default, which adapt to each tag. Where there are several zones, a tag arrives
     * 0.35 seconds after its first read, in the zone with the strongest signal. It moves when another zone's signal has
     * been stronger for long enough. It departs after 3 to 20 seconds without a read; the time is longer for a tag that
     * the readers often miss.
     *
     * <p>To use a fixed threshold for arrivals, departures or moves instead, call {@link #withArriveAfterReads},
     * {@link #withDepartAfter} or {@link #withMoveMarginDb}.
     */
    public static final PresenceRules ADAPTIVE = DEFAULT.with(copy -> {
        copy.adaptsArrival = true;
        copy.adaptsMoves = true;
        copy.maxDepartAfter = Duration.ofSeconds(20);
    });

    private static final Duration LONGEST_WAIT = Duration.ofDays(365);

    /**
     * A mutable holder for the values of the rules. A {@code with} method modifies a fresh copy. That copy never
     * changes once a {@code PresenceRules} has been created from it.
     */
    private static final class Values implements Cloneable {
        private int arriveAfterReads = 1;
        private boolean adaptsArrival;
        private Duration departAfter = Duration.ofSeconds(3);
        private Duration maxDepartAfter = departAfter;
        private double moveMarginDb = 6;
        private boolean adaptsMoves;
        private int maxTags = 1_000_000;
        private boolean identifiesByTid;
        private boolean reportsPassages;

        private Values copy() {
            try {
                return (Values) clone();
            } catch (CloneNotSupportedException e) {
                throw new AssertionError(e);
            }
        }

        private List<Object> toList() {
            return List.of(
                    arriveAfterReads,
                    adaptsArrival,
                    departAfter,
                    maxDepartAfter,
                    moveMarginDb,
                    adaptsMoves,
                    maxTags,
                    identifiesByTid,
                    reportsPassages);
        }
    }

    private final Values values;

    private PresenceRules(Values values) {
        this.values = values;
    }

    private PresenceRules with(Consumer<Values> change) {
        Values copy = values.copy();
        change.accept(copy);
        return new PresenceRules(copy);
    }

    /** Returns the number of reads that a tag needs to arrive. */
    public int arriveAfterReads() {
        return values.arriveAfterReads;
    }

    /**
     * Returns a copy in which a tag arrives as soon as it has been read this many times. The number must be at least 1.
     */
    public PresenceRules withArriveAfterReads(int reads) {
        if (reads < 1) {
            throw new IllegalArgumentException("arriveAfterReads must be at least 1, not " + reads);
        }
        return with(copy -> {
            copy.arriveAfterReads = reads;
            copy.adaptsArrival = false;
        });
    }

    /**
     * Returns the shortest time for which a tag must go unread before it departs. Only time in which its readers are
     * actually reading counts.
     */
    public Duration departAfter() {
        return values.departAfter;
    }

    /**
     * Returns a copy with a fixed departure rule: every tag departs once it has not been read for this time. The time
     * must be from 1 millisecond to 365 days. This method sets both {@link #departAfter} and {@link #maxDepartAfter},
     * so a call to {@link #withMaxDepartAfter} must come after it.
     */
    public PresenceRules withDepartAfter(Duration readingTime) {
        if (readingTime.compareTo(Duration.ofMillis(1)) < 0 || readingTime.compareTo(LONGEST_WAIT) > 0) {
            throw new IllegalArgumentException("departAfter must be from 1 ms to 365 days, not " + readingTime);
        }
        return with(copy -> {
            copy.departAfter = readingTime;
            copy.maxDepartAfter = readingTime;
        });
    }

    /**
     * Returns the longest time for which a tag can go unread before it departs. A tag that is read only at long
     * intervals is allowed more time than {@link #departAfter}, up to this limit.
     */
    public Duration maxDepartAfter() {
        return values.maxDepartAfter;
    }

    /** Returns a copy with this {@link #maxDepartAfter}, which must be from {@link #departAfter} to 365 days. */
    public PresenceRules withMaxDepartAfter(Duration readingTime) {
        if (readingTime.compareTo(departAfter()) < 0 || readingTime.compareTo(LONGEST_WAIT) > 0) {
            throw new IllegalArgumentException("maxDepartAfter must be from departAfter ("
                    + departAfter().toMillis() + " ms) to 365 days, not " + readingTime);
        }
        return with(copy -> copy.maxDepartAfter = readingTime);
    }

    /**
     * Returns how many dB stronger another zone's mean RSSI must be than that of a tag's current zone, for the tag to
     * move. The rules {@link #ADAPTIVE} decide moves without this margin.
     */
    public double moveMarginDb() {
        return values.moveMarginDb;
    }

    /**
     * Returns a copy with a fixed rule for moves: a tag moves when another zone's mean RSSI is at least
     * {@code marginDb} higher than that of its current zone. The margin must not be negative.
     */
    public PresenceRules withMoveMarginDb(double marginDb) {
        if (!Double.isFinite(marginDb) || marginDb < 0) {
            throw new IllegalArgumentException("moveMarginDb must be at least 0, not " + marginDb);
        }
        return with(copy -> {
            copy.moveMarginDb = marginDb;
            copy.adaptsMoves = false;
        });
    }

    /**
     * Returns the maximum number of tags tracked at once, including tags that have been read but have not yet arrived.
     */
    public int maxTags() {
        return values.maxTags;
    }

    /** Returns a copy with this {@link #maxTags}, which must be at least 1. */
    public PresenceRules withMaxTags(int tags) {
        if (tags < 1) {
            throw new IllegalArgumentException("maxTags must be at least 1, not " + tags);
        }
        return with(copy -> copy.maxTags = tags);
    }

    /** Returns true if tags that share an EPC are told apart by their TIDs. */
    public boolean identifiesByTid() {
        return values.identifiesByTid;
    }

    /** Returns a copy with this value of {@link #identifiesByTid}. */
    public PresenceRules withIdentifyByTid(boolean byTid) {
        return with(copy -> copy.identifiesByTid = byTid);
    }

    /**
     * Returns true if the tracker emits one {@code passed} event for each tag that has crossed from one zone to another
     * and left the field. Such a tracker emits no other events, and lists no tags as present.
     */
    public boolean reportsPassages() {
        return values.reportsPassages;
    }

    /** Returns a copy with this value of {@link #reportsPassages}. */
    public PresenceRules withPassages(boolean passages) {
        return with(copy -> copy.reportsPassages = passages);
    }

    /**
     * Returns the key that identifies the tag of a read. The key is normally the tag's id. If {@link #identifiesByTid}
     * is true and the read has a TID, the key combines the id and the TID. The TID alone would not be unique, because
     * some chips have no serial number in their TID.
     */
    public TagId keyOf(TagRead read) {
        String tid = identifiesByTid() ? read.tid() : null;
        if (tid == null) {
            return read.tagId();
        }
        String hex = read.tagId() + tid;
        if (hex.length() <= 2 * TagId.MAX_BYTES) {
            return TagId.of(hex);
        }
        UUID digest = UUID.nameUUIDFromBytes(hex.getBytes(StandardCharsets.US_ASCII));
        return TagId.of(digest.toString());
    }

    boolean adaptsArrival() {
        return values.adaptsArrival;
    }

    boolean adaptsMoves() {
        return values.adaptsMoves;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PresenceRules rules && values.toList().equals(rules.values.toList());
    }

    @Override
    public int hashCode() {
        return values.toList().hashCode();
    }

    /** Returns the rules in the form of URI options. */
    @Override
    public String toString() {
        return (reportsPassages() ? "emit=passages&" : "")
                + (adaptsArrival() ? "" : "arriveAfterReads=" + arriveAfterReads() + "&")
                + "departAfter=" + departAfter()
                + (maxDepartAfter().equals(departAfter()) ? "" : "&maxDepartAfter=" + maxDepartAfter())
                + (adaptsMoves() ? "" : "&moveMarginDb=" + moveMarginDb())
                + "&maxTags=" + maxTags()
                + (identifiesByTid() ? "&identifyBy=tid" : "");
    }
}
