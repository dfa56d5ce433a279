package io.github.camelrfid.error;

import java.time.Instant;

/** Tells a consumer's exception handler of events that had no room and will not reach the route. */
public final class ReadsDroppedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final long count;
    private final Instant from;
    private final Instant to;

    /** With the times of the first and the last dropped event, and the reason. */
    public ReadsDroppedException(long count, Instant from, Instant to, String reason) {
        super("Dropped " + count + " events received from " + from + " to " + to + ": " + reason, null, false, false);
        this.count = count;
        this.from = from;
        this.to = to;
    }

    /** How many were dropped since the last report. A round counts as its reads. */
    public long count() {
        return count;
    }

    /** The time of the first. */
    public Instant from() {
        return from;
    }

    /** The time of the last. */
    public Instant to() {
        return to;
    }
}
