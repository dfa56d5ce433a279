package io.github.camelrfid.internal.concurrent;

import java.time.Duration;

/**
 * A source of elapsed time that is not affected when the host's clock is set.
 *
 * <p>Get a clock from {@code clock()} of {@link SharedThreads} or of a reader session, or take one as a parameter. A
 * test can then substitute its own clock. Use {@link #SYSTEM} directly only for the timeout of a blocking wait.
 */
@FunctionalInterface
public interface MonotonicClock {
    MonotonicClock SYSTEM = System::nanoTime;

    /** Returns the time in nanoseconds since an arbitrary origin. Only the difference of two values has a meaning. */
    long nanoTime();

    default Deadline deadlineAfter(Duration duration) {
        return new Deadline(this, nanoTime() + duration.toNanos());
    }
}
