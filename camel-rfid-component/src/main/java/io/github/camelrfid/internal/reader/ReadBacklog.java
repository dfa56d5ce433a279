package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.concurrent.MonotonicClock;
import io.github.camelrfid.internal.session.ReaderSession;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Holds a reader's pushed reads and events, in order, while a consumer has no room for them. This lets the link be read all the
 * time, so that keepalives are answered, and covers the time until the reader has stopped its inventory. The link session's
 * monitor guards this class.
 */
final class ReadBacklog implements ReaderSession.Backlog {
    /** Reads or an event, and the action that hands them to a listener. */
    private record Entry(int size, Consumer<PushedReadDispatcher.Listener> toListener, Runnable toAll, long addedAt) {}

    /** The link is paused from this many waiting reads. Only a reader that empties a large buffer of its own sends so many. */
    static final int PAUSE_THRESHOLD = 50_000;

    /**
     * A paused link is still read while a command waits for its reply. Beyond this many reads, the oldest are handed on although
     * there is no room, and the consumer's buffer drops and reports them.
     */
    static final int MAX_READS = 250_000;

    /** The inventory is stopped once a read has waited this long. A shorter delay of the route is not worth the restart. */
    private static final long CONGESTION_NANOS = Duration.ofMillis(250).toNanos();

    private final MonotonicClock clock;
    private final BooleanSupplier consumerIsFull;
    private final Deque<Entry> entries = new ArrayDeque<>();
    private long size;
    private boolean releasing;
    private volatile boolean congested;

    ReadBacklog(MonotonicClock clock, BooleanSupplier consumerIsFull) {
        this.clock = clock;
        this.consumerIsFull = consumerIsFull;
    }

    /**
     * Adds reads or an event, and hands them on at once if there is room.
     *
     * @param toListener hands them to a single listener that leaves before there is room
     */
    void add(int count, Consumer<PushedReadDispatcher.Listener> toListener, Runnable toAll) {
        entries.add(new Entry(count, toListener, toAll, clock.nanoTime()));
        size += count;
        release();
    }

    @Override
    public void release() {
        // A consumer's buffer can report that it has room while reads are being added to it.
        if (releasing) {
            return;
        }
        releasing = true;
        try {
            while (!entries.isEmpty() && (size > MAX_READS || !consumerIsFull.getAsBoolean())) {
                Entry oldest = entries.remove();
                size -= oldest.size();
                oldest.toAll().run();
            }
        } finally {
            releasing = false;
        }
        if (entries.isEmpty()) {
            congested = congested && consumerIsFull.getAsBoolean();
        } else if (clock.nanoTime() - entries.element().addedAt() >= CONGESTION_NANOS) {
            congested = true;
        }
    }

    /** Hands all waiting reads to a listener that is leaving, and keeps them only if other listeners remain. */
    void handOver(PushedReadDispatcher.Listener leaving, boolean othersRemain) {
        List<Entry> waiting = List.copyOf(entries);
        if (!othersRemain) {
            entries.clear();
            size = 0;
        }
        waiting.forEach(entry -> entry.toListener().accept(leaving));
    }

    @Override
    public boolean isFull() {
        return size >= PAUSE_THRESHOLD;
    }

    /** Returns whether the reader's inventory should be stopped. Any thread may call this method. */
    boolean isCongested() {
        return congested;
    }
}
