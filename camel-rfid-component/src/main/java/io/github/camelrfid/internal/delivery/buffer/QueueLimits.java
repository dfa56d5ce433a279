package io.github.camelrfid.internal.delivery.buffer;

/**
 * The bounds of back pressure.
 *
 * @param queueSize readers are held back from this many waiting events on
 * @param maxInFlight exchanges that have started and not completed
 */
public record QueueLimits(int queueSize, int maxInFlight) {
    /** Room for what is on its way when a link is held back: one read from a socket has up to 6,500 frames. */
    private static final int OVERFLOW_ALLOWANCE = 10_000;

    public QueueLimits {
        if (queueSize < 1) {
            throw new IllegalArgumentException("queueSize must be at least 1, not " + queueSize);
        }
        if (maxInFlight < 1) {
            throw new IllegalArgumentException("maxInFlight must be at least 1, not " + maxInFlight);
        }
    }

    /** Pushed events are dropped from this many waiting ones on. */
    public long dropThreshold() {
        return (long) queueSize + OVERFLOW_ALLOWANCE;
    }
}
