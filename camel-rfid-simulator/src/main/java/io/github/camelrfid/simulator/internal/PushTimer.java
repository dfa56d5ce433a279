package io.github.camelrfid.simulator.internal;

import java.time.Duration;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Schedules a reader's next round of pushed messages. The lock of the reader's engine guards this class. */
final class PushTimer {
    private final Runnable round;
    private @Nullable Future<?> scheduled;
    private long dueNanos;

    PushTimer(Runnable round) {
        this.round = round;
    }

    /** Makes sure that a round runs within the given time. A round that is already scheduled earlier is kept. */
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
