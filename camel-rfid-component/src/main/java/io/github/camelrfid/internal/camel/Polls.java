package io.github.camelrfid.internal.camel;

import io.github.camelrfid.internal.delivery.Feed;
import io.github.camelrfid.internal.link.Threads;
import java.time.Duration;
import java.util.HashSet;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Runs a consumer's polls, and knows which are under way. */
final class Polls {
    /** The scheduler's pace with readers that dial in: a slow one is passed over until it has answered. */
    private static final Duration SLOW_READER = Duration.ofMillis(100);
    /** A graceful stop waits so long for a poll's reads, but not for a silent reader or a very long inventory. */
    private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(5);

    private final Intake intake;
    private final boolean dialledIn;
    private final Set<Feed> running = new HashSet<>();
    private int events;
    private boolean answered;
    private volatile boolean lastRunAnswered;
    private final AtomicBoolean asked = new AtomicBoolean();
    private volatile boolean stopping;
    private long graceStart = System.nanoTime();

    Polls(Intake intake, boolean dialledIn) {
        this.intake = intake;
        this.dialledIn = dialledIn;
    }

    /** Tells how many events were made. */
    int run() throws InterruptedException {
        for (Feed feed : intake.feeds()) {
            if (!dialledIn && begin(feed)) {
                poll(feed);
            } else if (dialledIn && feed.reader().session().isOpen() && begin(feed)) {
                intake.workers().execute(() -> pollAside(feed));
            }
        }
        if (dialledIn) {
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
    boolean hasAsked() {
        return asked.getAndSet(false);
    }

    private synchronized boolean begin(Feed feed) {
        return !cancelled() && running.add(feed);
    }

    private boolean cancelled() {
        return stopping || intake.suspended();
    }

    private void poll(Feed feed) throws InterruptedException {
        try {
            OptionalInt made = feed.poll(this::cancelled);
            if (made.isPresent()) {
                synchronized (this) {
                    events += made.getAsInt();
                    answered = true;
                }
                asked.set(true);
            }
        } finally {
            synchronized (this) {
                running.remove(feed);
                notifyAll();
            }
        }
    }

    /** One reader's failure is not that of the whole poll, which would make the others back off too. */
    private void pollAside(Feed feed) {
        try {
            poll(feed);
        } catch (RuntimeException e) {
            intake.report(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    synchronized void awaitEnd(Duration longest) {
        Threads.await(this, longest, running::isEmpty);
    }

    synchronized void startGrace() {
        graceStart = System.nanoTime();
    }

    /** What a graceful stop should wait for. The polls are looked at first, as they end by filling the outbox. */
    synchronized int pending() {
        int polls = running.size();
        int exchanges = intake.outbox().pending();
        if (exchanges > 0) {
            startGrace();
        }
        return exchanges + (System.nanoTime() - graceStart < GRACE_NANOS ? polls : 0);
    }

    void cancel() {
        stopping = true;
    }
}
