package io.github.camelrfid.internal.session;

import java.time.Duration;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.atomic.LongAdder;

/** Statistics of one reader since its link was first used. Any thread may read them. */
public final class LinkCounters {

    final LongAdder badFrames = new LongAdder();
    final LongAdder badTagCrcs = new LongAdder();
    final LongAdder timeouts = new LongAdder();
    final LongAdder reconnects = new LongAdder();
    final LongAdder commands = new LongAdder();
    final LongAdder commandNanos = new LongAdder();
    final LongAccumulator slowestNanos = new LongAccumulator(Math::max, 0);

    /**
     * Counts malformed frames, unexpected replies, and runs of bytes that belong to no frame. If several readers share
     * a bus, it is not known which reader sent such bytes, so the run is counted for each of the readers.
     */
    public long badFrames() {
        return badFrames.sum();
    }

    public long badTagCrcs() {
        return badTagCrcs.sum();
    }

    public long timeouts() {
        return timeouts.sum();
    }

    /** Counts the outages that have ended. */
    public long reconnects() {
        return reconnects.sum();
    }

    /** Counts the commands that were answered. */
    public long commands() {
        return commands.sum();
    }

    /** Returns the total time of the answered commands. */
    public Duration commandTime() {
        return Duration.ofNanos(commandNanos.sum());
    }

    public Duration slowestCommand() {
        return Duration.ofNanos(slowestNanos.get());
    }

    void onAnswered(long nanos) {
        commands.increment();
        commandNanos.add(nanos);
        slowestNanos.accumulate(nanos);
    }
}
