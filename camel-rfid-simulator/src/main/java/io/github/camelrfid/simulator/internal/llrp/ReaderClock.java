package io.github.camelrfid.simulator.internal.llrp;

import java.time.Instant;
import java.time.temporal.ChronoUnit;

/**
 * The clock of a simulated LLRP reader, in microseconds since the reader started. The simulator may run a scheduled
 * action late. Before it runs the action, it sets this clock to the time at which the action was due, so that the delay
 * does not show in timestamps.
 */
final class ReaderClock {
    static final long NEVER = Long.MAX_VALUE;

    private final long bootNanos = System.nanoTime();
    private final long bootUtc;
    private final boolean hasUtc;
    private long now;

    ReaderClock(SimulatedLlrpHardware model) {
        Instant boot = model.has(LlrpVariant.CLOCK_IN_2000) ? Instant.parse("2000-01-01T00:00:00Z") : Instant.now();
        this.bootUtc = ChronoUnit.MICROS.between(Instant.EPOCH, boot);
        this.hasUtc = !model.has(LlrpVariant.UPTIME_CLOCK);
    }

    long now() {
        return now;
    }

    /**
     * Returns the real time since the reader started, in microseconds. The simulated time {@link #now} can be behind
     * this value, but never ahead of it.
     */
    long elapsed() {
        return (System.nanoTime() - bootNanos) / 1000;
    }

    void advanceTo(long time) {
        now = Math.max(now, time);
    }

    boolean hasUtc() {
        return hasUtc;
    }

    /**
     * Converts a simulated time to the timestamp that the reader sends. The timestamp is in UTC if the reader has a UTC
     * clock, and is otherwise the time since the reader started.
     */
    long timestamp(long time) {
        return hasUtc ? bootUtc + time : time;
    }

    long fromUtc(long utc) {
        return utc - bootUtc;
    }
}
