package io.github.camelrfid.benchmarks.load;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Helpers for waiting and for measuring elapsed time with {@link System#nanoTime}. */
public final class Timing {
    private static final Duration TIMEOUT = Duration.ofMinutes(2);
    private static final Duration POLL_INTERVAL = Duration.ofMillis(2);

    private Timing() {}

    public static void waitUntil(long nanoTime) {
        for (long left = nanoTime - System.nanoTime(); left > 0; left = nanoTime - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
    }

    public static void waitFor(Duration time) {
        waitUntil(System.nanoTime() + time.toNanos());
    }

    public static void await(String what, BooleanSupplier reached) {
        long start = System.nanoTime();
        while (!reached.getAsBoolean()) {
            if (secondsSince(start) > TIMEOUT.toSeconds()) {
                throw new IllegalStateException("Timed out after " + TIMEOUT.toSeconds() + " s waiting until " + what);
            }
            waitFor(POLL_INTERVAL);
        }
    }

    public static double secondsSince(long nanoTime) {
        return (System.nanoTime() - nanoTime) / 1e9;
    }
}
