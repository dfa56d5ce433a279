package io.github.camelrfid.internal.session;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/** Pauses between tries: none at first, then doubling to 5 s, with jitter so that a fleet does not retry in step. */
public final class Backoff {

    private static final long FIRST_MILLIS = 100;
    private static final long LONGEST_MILLIS = 5000;

    private Backoff() {}

    /** The pause after so many failures in a row. */
    public static Duration after(int failures) {
        if (failures <= 1) {
            return Duration.ZERO;
        }
        long ceiling = Math.min(LONGEST_MILLIS, FIRST_MILLIS << Math.min(failures - 2, 16));
        return Duration.ofMillis(ThreadLocalRandom.current().nextLong(ceiling / 2, ceiling + 1));
    }
}
