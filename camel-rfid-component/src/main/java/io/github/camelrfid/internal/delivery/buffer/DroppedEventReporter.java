package io.github.camelrfid.internal.delivery.buffer;

import io.github.camelrfid.error.ReadsDroppedException;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.internal.concurrent.Deadline;
import io.github.camelrfid.internal.concurrent.SharedThreads;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Counts and reports dropped events, which will never reach the route. At most once a second, it logs the count and
 * passes it to the consumer's exception handler. The logging does not depend on that handler, which may block, or may
 * be bridged to a route that has stopped.
 */
public final class DroppedEventReporter {
    private static final Logger LOG = LoggerFactory.getLogger(DroppedEventReporter.class);
    private static final Duration INTERVAL = Duration.ofSeconds(1);

    /** The number and time range of dropped events, and the reason for the latest drop. */
    private record Summary(long count, boolean exact, Instant from, Instant to, String reason) {
        Summary mergeWith(@Nullable Summary earlier) {
            return earlier == null
                    ? this
                    : new Summary(
                            earlier.count + count,
                            earlier.exact && exact,
                            from.isBefore(earlier.from) ? from : earlier.from,
                            to.isAfter(earlier.to) ? to : earlier.to,
                            reason);
        }

        ReadsDroppedException toException() {
            return new ReadsDroppedException(count, exact, from, to, reason);
        }
    }

    private final SharedThreads threads;
    private final BufferListener listener;
    private final Runnable tick = this::tick;
    private long total;
    private @Nullable Summary unlogged;
    private @Nullable Summary unreported;
    private CompletableFuture<?> lastReport = CompletableFuture.completedFuture(null);
    private Deadline nextLog;
    private boolean closed;

    public DroppedEventReporter(SharedThreads threads, BufferListener listener) {
        this.threads = threads;
        this.listener = listener;
        this.nextLog = threads.clock().deadlineAfter(Duration.ZERO);
    }

    /**
     * Returns how many reads an event counts as, in queue limits and in reports of dropped events. A {@code round}
     * event counts as its number of reads, but as at least 1. Any other event counts as 1.
     */
    public static int readCount(RfidEvent event) {
        return event instanceof TagRound round ? Math.max(1, round.tags().size()) : 1;
    }

    /** Counts one dropped event. Does not block. */
    public void add(RfidEvent event, String reason) {
        add(readCount(event), event.time(), event.time(), reason);
    }

    /** Counts dropped events that were received between {@code from} and {@code to}. Does not block. */
    public void add(long count, Instant from, Instant to, String reason) {
        add(new Summary(count, true, from, to, reason));
    }

    /** Reports that an unknown number of reads was lost before reaching the host. Does not block. */
    public void addUnknown(Instant time, String reason) {
        add(new Summary(0, false, time, time, reason));
    }

    private synchronized void add(Summary dropped) {
        if (unlogged == null && !closed) {
            threads.addTickTask(tick);
        }
        total += dropped.count();
        unlogged = dropped.mergeWith(unlogged);
        if (closed) {
            logPending();
        }
    }

    /** Returns the number of events dropped since the consumer started, including those not yet reported. */
    public synchronized long total() {
        return total;
    }

    private synchronized void tick() {
        if (nextLog.isExpired()) {
            nextLog = threads.clock().deadlineAfter(INTERVAL);
            logPending();
            // No new report starts while the handler is still busy with the previous report, so that a blocked handler
            // occupies only one thread.
            if (lastReport.isDone()) {
                startReport();
                threads.removeTickTask(tick);
            }
        }
    }

    private void logPending() {
        if (unlogged != null) {
            LOG.warn("{}", unlogged.toException().getMessage());
            unreported = unlogged.mergeWith(unreported);
            unlogged = null;
        }
    }

    private void startReport() {
        Summary summary = unreported;
        if (summary != null) {
            unreported = null;
            lastReport = CompletableFuture.allOf(
                    lastReport,
                    CompletableFuture.runAsync(() -> listener.reportFailure(summary.toException()), threads.workers()));
        }
    }

    /** Logs and reports the remaining drops when the consumer stops. It waits only briefly for a handler that blocks. */
    public void close() {
        Future<?> reported;
        synchronized (this) {
            closed = true;
            threads.removeTickTask(tick);
            logPending();
            startReport();
            reported = lastReport;
        }
        // A forced stop may have interrupted this thread. The wait below would then return at once, before the
        // exception handler has received the report. So clear the interrupt flag, and restore it afterwards.
        boolean interrupted = Thread.interrupted();
        SharedThreads.await(reported);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
