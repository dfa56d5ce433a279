package io.github.camelrfid.internal.delivery;

/**
 * The bounds of back pressure.
 *
 * @param queueSize readers are held back from this many waiting events on
 * @param maxInFlight exchanges that have started and not completed
 */
public record QueueLimits(int queueSize, int maxInFlight) {
    public QueueLimits {
        if (queueSize < 1) {
            throw new IllegalArgumentException("queueSize must be at least 1, not " + queueSize);
        }
        if (maxInFlight < 1) {
            throw new IllegalArgumentException("maxInFlight must be at least 1, not " + maxInFlight);
        }
    }
}
