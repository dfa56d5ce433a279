package io.github.camelrfid.simulator.internal;

import java.time.Duration;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Schedules the next time that a simulated reader pushes its reads or other unsolicited messages. Callers hold the lock
 * of the {@link ReaderEngine}.
 */
final class PushedReadScheduler {
    private final Runnable round;
    private @Nullable Future<?> scheduled;
    private long dueNanos;

    PushedReadScheduler(Runnable round) {
        this.round = round;
    }

    /** Schedules the next push after the given delay, unless a push is already scheduled for an earlier time. */
    void runWithin(Duration delay) {
        long due = System.nanoTime() + delay.toNanos();
        if (scheduled == null || due - dueNanos < 0) {
            cancel();
            dueNanos = due;
            scheduled = SimulatorThreads.schedule(delay, round);
        }
    }

    void cancel() {
        if (scheduled != null) {
            scheduled.cancel(false);
            scheduled = null;
        }
    }
}
