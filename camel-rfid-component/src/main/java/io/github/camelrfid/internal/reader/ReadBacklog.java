package io.github.camelrfid.internal.reader;

import io.github.camelrfid.internal.concurrent.MonotonicClock;
import io.github.camelrfid.internal.heap.HeapLimit;
import io.github.camelrfid.internal.session.ReaderSession;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Queues a reader's pushed reads and events, in order, while a consumer's buffer is full. The host can then keep
 * reading from the socket and answering the reader's keepalive messages. If the buffer stays full, the driver stops the
 * reader's inventory, which limits the queue's growth. Callers must synchronize on the link session.
 */
final class ReadBacklog implements ReaderSession.Backlog {
    /** One item of the queue: a group of reads or a single reader event, with the actions that deliver the item. */
    private record Entry(int size, Consumer<PushedReadDispatcher.Listener> toListener, Runnable toAll, long addedAt) {}

    /**
     * When this many reads are queued, the host stops reading from the socket. That happens only if a reader sends the
     * contents of a large internal buffer at once.
     */
    static final int PAUSE_THRESHOLD = Math.min(50_000, HeapLimit.WAITING_READS.value() / 2);

    /**
     * The maximum number of queued reads. Beyond it, the oldest reads are passed to the consumer's full buffer, which
     * drops and reports them. The queue can grow past {@link #PAUSE_THRESHOLD}, because the host resumes reading from
     * the socket whenever a command waits for its reply.
     */
    static final int MAX_READS = HeapLimit.WAITING_READS.value();

    /**
     * Once a read has been queued for this long, the reader's inventory is stopped. If the route is only briefly slow,
     * queueing is cheaper than stopping and restarting the inventory.
     */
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
     * Queues a group of reads or a reader event, and delivers it at once unless a consumer's buffer is full.
     *
     * @param toListener delivers the item to a single listener. It is used if a listener unsubscribes while the item is
     *     still queued
     * @param toAll delivers the item to all listeners
     */
    void add(int count, Consumer<PushedReadDispatcher.Listener> toListener, Runnable toAll) {
        entries.add(new Entry(count, toListener, toAll, clock.nanoTime()));
        size += count;
        release();
    }

    @Override
    public void release() {
        // Ignore a re-entrant call. The loop below adds reads to a consumer's buffer. If that buffer signals free space
        // meanwhile, the signal calls this method again.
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

    /**
     * Delivers all queued reads to a listener that is unsubscribing, even if that listener's buffer is full. The queue
     * is then cleared, unless other listeners still need the reads.
     */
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
