package io.github.camelrfid.internal.delivery.buffer;

import java.time.Duration;

/**
 * The validated batch options of a consumer.
 *
 * @param size the maximum number of events in one exchange
 * @param interval how long a batch that is not full waits for more events
 */
public record BatchSpec(int size, Duration interval) {
    private static final Duration MAX_INTERVAL = Duration.ofDays(1);

    public BatchSpec {
        if (size < 1) {
            throw new IllegalArgumentException("batchSize must be at least 1, not " + size
                    + ". Leave the option out for one event in each exchange");
        }
        if (interval.isNegative() || interval.compareTo(MAX_INTERVAL) > 0) {
            throw new IllegalArgumentException("batchInterval must be between 0 and 24h");
        }
    }
}
