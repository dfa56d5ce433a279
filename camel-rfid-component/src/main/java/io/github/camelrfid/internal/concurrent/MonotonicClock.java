package io.github.camelrfid.internal.concurrent;

import java.time.Duration;

/**
 * A source of elapsed time that does not change when the host's clock is set. {@link SharedThreads} and each reader
 * session provide a clock through {@code clock()}, so that a test can substitute its own clock. Code without access to
 * those objects receives a clock as a parameter, or uses {@link #SYSTEM} if it only limits a blocking wait.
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
