package io.github.camelrfid.internal.camel.consumer;

import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.delivery.ReadPipeline;
import java.time.Duration;
import java.util.HashSet;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Runs a consumer's polls, and knows which are under way. */
final class PollRunner {
    /** The scheduler's pace with readers that dial in: a slow one is passed over until it has answered. */
    private static final Duration SLOW_READER = Duration.ofMillis(100);
    /** A graceful stop waits so long for a poll's reads, but not for a silent reader or a very long inventory. */
    private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(5);

    private final ConsumerRuntime runtime;
    private final boolean listening;
    private final Set<ReadPipeline> running = new HashSet<>();
    private int events;
    private boolean answered;
    private volatile boolean lastRunAnswered;
    private final AtomicBoolean answeredSinceLastCheck = new AtomicBoolean();
    private volatile boolean stopping;
    private long graceStart = System.nanoTime();

    PollRunner(ConsumerRuntime runtime, boolean dialledIn) {
        this.runtime = runtime;
        this.listening = dialledIn;
    }

    /** Tells how many events were made. */
    int run() throws InterruptedException {
        for (ReadPipeline pipeline : runtime.feeds()) {
            if (!listening && begin(pipeline)) {
                poll(pipeline);
            } else if (listening && pipeline.reader().session().isOpen() && begin(pipeline)) {
                runtime.workers().execute(() -> pollOnWorker(pipeline));
            }
        }
        if (listening) {
            awaitEnd(SLOW_READER);
        }
        synchronized (this) {
            int made = events;
            lastRunAnswered = answered;
            events = 0;
            answered = false;
            return made;
        }
    }

    /** Whether the result of the last {@link #run} came from a reader, and not from skipped polls alone. */
    boolean wasLastRunAnswered() {
        return lastRunAnswered;
    }

    /** Whether a reader has answered a poll since the last call. */
    boolean getAndClearAnswered() {
        return answeredSinceLastCheck.getAndSet(false);
    }

    private synchronized boolean begin(ReadPipeline pipeline) {
        return !isCancelled() && running.add(pipeline);
    }

    private boolean isCancelled() {
        return stopping || runtime.isSuspended();
    }

    private void poll(ReadPipeline pipeline) throws InterruptedException {
        try {
            OptionalInt made = pipeline.poll(this::isCancelled);
            if (made.isPresent()) {
                synchronized (this) {
                    events += made.getAsInt();
                    answered = true;
                }
                answeredSinceLastCheck.set(true);
            }
        } finally {
            synchronized (this) {
                running.remove(pipeline);
                notifyAll();
            }
        }
    }

    /** One reader's failure is not that of the whole poll, which would make the others back off too. */
    private void pollOnWorker(ReadPipeline pipeline) {
        try {
            poll(pipeline);
        } catch (RuntimeException e) {
            runtime.report(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    synchronized void awaitEnd(Duration longest) {
        SharedThreads.await(this, longest, running::isEmpty);
    }

    synchronized void restartGracePeriod() {
        graceStart = System.nanoTime();
    }

    /** What a graceful stop should wait for. The polls are looked at first, as they end by filling the outbox. */
    synchronized int pending() {
        int polls = running.size();
        int exchanges = runtime.outbox().pendingExchanges();
        if (exchanges > 0) {
            restartGracePeriod();
        }
        return exchanges + (System.nanoTime() - graceStart < GRACE_NANOS ? polls : 0);
    }

    void cancel() {
        stopping = true;
    }
}
