package io.github.camelrfid.internal.session;

import java.time.Duration;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.atomic.LongAdder;

/** What went on with one reader since its link was first used. Any thread may read it. */
public final class LinkCounters {

    final LongAdder badFrames = new LongAdder();
    final LongAdder badTagCrcs = new LongAdder();
    final LongAdder timeouts = new LongAdder();
    final LongAdder reconnects = new LongAdder();
    final LongAdder commands = new LongAdder();
    final LongAdder commandNanos = new LongAdder();
    final LongAccumulator slowestNanos = new LongAccumulator(Math::max, 0);

    /** Runs of noise, and frames that made no sense. On a bus, noise counts for each reader. */
    public long badFrames() {
        return badFrames.sum();
    }

    public long badTagCrcs() {
        return badTagCrcs.sum();
    }

    public long timeouts() {
        return timeouts.sum();
    }

    /** Outages that ended. */
    public long reconnects() {
        return reconnects.sum();
    }

    /** Commands that were answered. */
    public long commands() {
        return commands.sum();
    }

    /** The time that they took together. */
    public Duration commandTime() {
        return Duration.ofNanos(commandNanos.sum());
    }

    public Duration slowestCommand() {
        return Duration.ofNanos(slowestNanos.get());
    }

    void answered(long nanos) {
        commands.increment();
        commandNanos.add(nanos);
        slowestNanos.accumulate(nanos);
    }
}
