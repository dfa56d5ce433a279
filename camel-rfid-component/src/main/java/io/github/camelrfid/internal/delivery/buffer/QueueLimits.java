package io.github.camelrfid.internal.delivery.buffer;

import org.jspecify.annotations.Nullable;

/**
 * The limits of a consumer's event buffer.
 *
 * @param queueSize the number of queued events at which back pressure starts
 * @param maxInFlight the maximum number of exchanges that have started and not completed
 * @param batch null if each exchange carries one event
 */
public record QueueLimits(
        int queueSize, int maxInFlight, @Nullable BatchSpec batch) {
    /**
     * The number of events that are accepted beyond {@code queueSize}. Reads that were already received still arrive
     * after a link is paused, and a single read from a socket can return 6,500 frames.
     */
    private static final int OVERFLOW_ALLOWANCE = 10_000;

    public QueueLimits {
        if (queueSize < 1) {
            throw new IllegalArgumentException("queueSize must be at least 1, not " + queueSize);
        }
        if (maxInFlight < 1) {
            throw new IllegalArgumentException("maxInFlight must be at least 1, not " + maxInFlight);
        }
    }

    /** Creates the limits of a consumer without batches. */
    public QueueLimits(int queueSize, int maxInFlight) {
        this(queueSize, maxInFlight, null);
    }

    /**
     * Returns how many exchanges may run at the same time, which is at most {@code maxInFlight}. With batches, the
     * result is also limited to {@code queueSize} divided by the batch size, so that the batches cannot exhaust the
     * heap. This second limit is never less than two.
     */
    public int maxExchanges() {
        return batch == null ? maxInFlight : Math.min(maxInFlight, Math.max(2, queueSize / batch.size()));
    }

    /** Returns the number of queued events at which further pushed events are dropped. */
    public long dropThreshold() {
        return (long) queueSize + OVERFLOW_ALLOWANCE;
    }
}
