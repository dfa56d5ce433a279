package io.github.camelrfid.error;

import java.time.Instant;

/**
 * Reports to a consumer's exception handler that events were dropped and will not reach the route, for example because
 * the queue was full.
 */
public final class ReadsDroppedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final long count;
    private final boolean countExact;
    private final Instant from;
    private final Instant to;

    /**
     * Creates the exception from the number of dropped events, the times of the first and last of them, and the reason.
     */
    public ReadsDroppedException(long count, Instant from, Instant to, String reason) {
        this(count, true, from, to, reason);
    }

    /** Creates the exception for a drop whose size may be unknown. See {@link #isCountExact()}. */
    public ReadsDroppedException(long count, boolean countExact, Instant from, Instant to, String reason) {
        super("Dropped " + describe(count, countExact) + from + " to " + to + ": " + reason, null, false, false);
        this.countExact = countExact;
        this.count = count;
        this.from = from;
        this.to = to;
    }

    /**
     * Returns the number of events dropped since the previous report. A dropped {@code round} event, which holds all
     * reads of one poll, counts once for each of its reads.
     */
    public long count() {
        return count;
    }

    /**
     * Returns false if an unknown number of reads was lost in addition to {@link #count()}, for example because a reader's
     * own buffer overflowed.
     */
    public boolean isCountExact() {
        return countExact;
    }

    /** Returns the time of the first dropped event. */
    public Instant from() {
        return from;
    }

    /** Returns the time of the last dropped event. */
    public Instant to() {
        return to;
    }

    private static String describe(long count, boolean exact) {
        if (exact) {
            return count + " events received from ";
        }
        return (count == 0 ? "" : count + " events and ") + "an unknown number of reads from ";
    }
}
