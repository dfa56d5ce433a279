package io.github.camelrfid.internal.camel.consumer;

import io.github.camelrfid.internal.concurrent.Deadline;
import io.github.camelrfid.internal.delivery.ReadPipeline;
import java.time.Duration;
import java.util.HashSet;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Polls a consumer's readers, and tracks the polls that are in progress. Readers that connect to the host are polled in
 * parallel on workers. Any other reader is polled on the scheduler's thread.
 */
final class PollRunner {
    /**
     * How long one call of {@link #run} waits for the polls that it has started in parallel. If a reader's poll takes
     * longer, the poll continues in the background, and later calls skip that reader until the poll has finished.
     */
    private static final Duration PARALLEL_POLL_WAIT = Duration.ofMillis(100);
    /**
     * How long a graceful stop waits for polls in progress. A poll takes this long only if a reader does not answer or
     * an inventory is very long.
     */
    private static final Duration GRACE_PERIOD = Duration.ofSeconds(5);

    /** How long a stop waits for a poll in progress, if there was no graceful shutdown before it. */
    private static final Duration FINAL_POLL_TIMEOUT = Duration.ofMillis(500);

    private final ConsumerRuntime runtime;
    private final boolean listening;
    private final Set<ReadPipeline> inProgress = new HashSet<>();
    private int events;
    private boolean answered;
    private volatile boolean lastRunAnswered;
    private final AtomicBoolean answeredSinceLastCheck = new AtomicBoolean();
    private volatile boolean stopping;
    private Deadline graceEnd;

    PollRunner(ConsumerRuntime runtime, boolean listening) {
        this.runtime = runtime;
        this.listening = listening;
        this.graceEnd = runtime.threads().clock().deadlineAfter(GRACE_PERIOD);
    }

    /** Polls each reader once, and returns the number of events that were produced. */
    int run() {
        for (ReadPipeline pipeline : runtime.pipelines()) {
            if (!listening && begin(pipeline)) {
                poll(pipeline);
            } else if (listening && pipeline.reader().session().isOpen() && begin(pipeline)) {
                runtime.threads().workers().execute(() -> pollOnWorker(pipeline));
            }
        }
        if (listening) {
            awaitEnd(PARALLEL_POLL_WAIT);
        }
        synchronized (this) {
            int eventCount = events;
            lastRunAnswered = answered;
            events = 0;
            answered = false;
            return eventCount;
        }
    }

    /** Returns whether a reader answered in the last {@link #run}. It is false if all polls were skipped. */
    boolean wasLastRunAnswered() {
        return lastRunAnswered;
    }

    /** Returns whether a reader has answered a poll since the last call of this method. */
    boolean getAndClearAnswered() {
        return answeredSinceLastCheck.getAndSet(false);
    }

    private synchronized boolean begin(ReadPipeline pipeline) {
        return !isCancelled() && inProgress.add(pipeline);
    }

    private boolean isCancelled() {
        return stopping || runtime.isSuspended();
    }

    private void poll(ReadPipeline pipeline) {
        try {
            OptionalInt eventCount = pipeline.poll(this::isCancelled);
            if (eventCount.isPresent()) {
                synchronized (this) {
                    events += eventCount.getAsInt();
                    answered = true;
                }
                answeredSinceLastCheck.set(true);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            synchronized (this) {
                inProgress.remove(pipeline);
                notifyAll();
            }
        }
    }

    /**
     * Reports a failure instead of throwing it. Otherwise Camel's back-off would also delay the polls of the other
     * readers.
     */
    private void pollOnWorker(ReadPipeline pipeline) {
        try {
            poll(pipeline);
        } catch (RuntimeException e) {
            runtime.report(e);
        }
    }

    private synchronized void awaitEnd(Duration timeout) {
        runtime.threads().clock().deadlineAfter(timeout).await(this, inProgress::isEmpty);
    }

    synchronized void restartGracePeriod() {
        graceEnd = runtime.threads().clock().deadlineAfter(GRACE_PERIOD);
    }

    /**
     * Returns the number of polls and exchanges that a graceful stop must wait for. The polls are counted before the
     * exchanges, because a poll adds its events to the buffer just before it ends. If the exchanges were counted first,
     * a poll could end between the two counts, and neither the poll nor its events would be counted.
     */
    synchronized int pending() {
        int polls = inProgress.size();
        int exchanges = runtime.buffer().pendingExchanges();
        if (exchanges > 0) {
            restartGracePeriod();
        }
        return exchanges + (graceEnd.isExpired() ? 0 : polls);
    }

    /** Cancels the polls, and waits briefly for those in progress unless a graceful shutdown has already waited. */
    void stop() {
        stopping = true;
        awaitEnd(runtime.isSuspended() ? Duration.ZERO : FINAL_POLL_TIMEOUT);
    }
}
