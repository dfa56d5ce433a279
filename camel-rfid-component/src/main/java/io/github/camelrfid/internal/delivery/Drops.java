package io.github.camelrfid.internal.delivery;

import io.github.camelrfid.error.ReadsDroppedException;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.internal.link.Threads;
import java.time.Instant;
import java.util.concurrent.TimeUnit;

/** Counts events that will not reach the route, and reports them at most once a second. */
public final class Drops {
    private static final long PAUSE_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final Threads threads;
    private final Outlet outlet;

    private final Runnable tick = this::tick;
    private long total;
    private long count;
    private Instant from = Instant.MAX;
    private Instant to = Instant.MIN;
    private String reason = "";
    private long nextReport = System.nanoTime();

    public Drops(Threads threads, Outlet outlet) {
        this.threads = threads;
        this.outlet = outlet;
    }

    /** What an event counts as, against a limit and in a report. */
    public static int weight(RfidEvent event) {
        return event instanceof TagRound round ? Math.max(1, round.tags().size()) : 1;
    }

    /** It does not block. */
    public synchronized void add(RfidEvent event, String why) {
        if (count == 0) {
            threads.startTicking(tick);
        }
        count += weight(event);
        total += weight(event);
        from = event.time().isBefore(from) ? event.time() : from;
        to = event.time().isAfter(to) ? event.time() : to;
        reason = why;
    }

    /** Since the consumer started, reported or not. */
    public synchronized long total() {
        return total;
    }

    private synchronized void tick() {
        if (System.nanoTime() - nextReport >= 0) {
            nextReport = System.nanoTime() + PAUSE_NANOS;
            threads.workers().execute(this::report);
        }
    }

    /** Reports what is still unreported, on this thread. */
    public void report() {
        ReadsDroppedException dropped;
        synchronized (this) {
            if (count == 0) {
                return;
            }
            dropped = new ReadsDroppedException(count, from, to, reason);
            count = 0;
            from = Instant.MAX;
            to = Instant.MIN;
            threads.stopTicking(tick);
        }
        outlet.report(dropped);
    }
}
