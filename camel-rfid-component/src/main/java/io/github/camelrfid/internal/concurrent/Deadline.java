package io.github.camelrfid.internal.concurrent;

import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** A point in time on a {@link MonotonicClock}. */
public record Deadline(MonotonicClock clock, long nanoTime) {
    public long remainingNanos() {
        return nanoTime - clock.nanoTime();
    }

    public boolean isExpired() {
        return remainingNanos() <= 0;
    }

    /**
     * Waits on a monitor that the caller holds, until the condition is true or this deadline expires. An interrupt ends the
     * wait and leaves the thread's interrupt flag set.
     */
    public void await(Object monitor, BooleanSupplier condition) {
        try {
            while (!condition.getAsBoolean() && !isExpired()) {
                TimeUnit.NANOSECONDS.timedWait(monitor, remainingNanos());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
