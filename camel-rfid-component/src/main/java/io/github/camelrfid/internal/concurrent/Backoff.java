package io.github.camelrfid.internal.concurrent;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Computes the delay before a retry. The first retry is immediate, and later delays double up to 5 s. Random jitter keeps many
 * readers from retrying at the same moment.
 */
public final class Backoff {

    private static final long FIRST_MILLIS = 100;
    private static final long LONGEST_MILLIS = 5000;

    private Backoff() {}

    /** Returns the delay after the given number of consecutive failures. */
    public static Duration delayAfter(int failures) {
        if (failures <= 1) {
            return Duration.ZERO;
        }
        long ceiling = Math.min(LONGEST_MILLIS, FIRST_MILLIS << Math.min(failures - 2, 16));
        return Duration.ofMillis(ThreadLocalRandom.current().nextLong(ceiling / 2, ceiling + 1));
    }
}
