package io.github.camelrfid.internal.reader;

import io.github.camelrfid.error.ReadsDroppedException;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.codec.Frame;
import io.github.camelrfid.internal.concurrent.Deadline;
import io.github.camelrfid.internal.session.ReaderSession;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decodes a reader's pushed frames, each only once, and hands the reads and other events to all consumers of the
 * reader.
 *
 * <p>A link can be open before a consumer has subscribed: Camel starts producers first, and starts consumers one after
 * another. This class buffers the reads that arrive in the meantime for the consumers that subscribe later, and counts
 * the reads that it has to drop. The link session's monitor guards this class.
 */
public final class PushedReadDispatcher {
    /** Receives a reader's pushed reads. Its methods run under the link session's monitor, and must not block. */
    public interface Listener {
        void onReads(List<TagRead> reads, Instant time);

        /** Receives old reads, which the reader buffered while the host was disconnected. */
        default void onHeldReads(List<TagRead> reads, Instant time) {
            onReads(reads, time);
        }

        void onReaderEvent(ReaderEvent event);

        /**
         * Reports that {@code count} reads were dropped, because they arrived before this listener was added and could
         * not be buffered.
         */
        void onReadsMissed(long count, Instant from, Instant to, String reason);
    }

    private record Batch(List<TagRead> reads, Instant time, boolean held, Deadline expiry) {
        void handTo(Listener listener) {
            if (held) {
                listener.onHeldReads(reads, time);
            } else {
                listener.onReads(reads, time);
            }
        }
    }

    private static final Logger LOG = LoggerFactory.getLogger(PushedReadDispatcher.class);
    private static final int MAX_KEPT_READS = 10_000;

    /** The reads of a large report are passed on in groups of this size, so that they are never all in memory. */
    private static final int MAX_DECODED_READS = 10_000;

    /**
     * Reads that were queued for a slow consumer are passed on in groups of at most this size, so that one large report
     * from the reader cannot overflow the consumer's buffer.
     */
    private static final int MAX_BACKLOG_BATCH = 2_000;

    /**
     * Buffered reads expire after this time, except while Camel is starting. A route that is started much later must
     * not act on old reads, such as a badge at a door.
     */
    private static final Duration MAX_AGE = Duration.ofSeconds(10);

    private final ReaderSession session;
    private final Driver driver;
    private final BooleanSupplier camelStarting;
    private final List<Listener> listeners = new ArrayList<>();
    private final Deque<Batch> kept = new ArrayDeque<>();
    private final @Nullable ReadBacklog backlog;
    private long keptReads;
    private long missedReads;
    private Instant missedFrom = Instant.EPOCH;
    private Instant missedTo = Instant.EPOCH;
    private boolean hadListener;

    /**
     * A report from the reader that it has lost reads. A report is stored here only if it arrives while there is no
     * listener, and is passed to the next listener that subscribes.
     */
    private ReaderEvent.@Nullable ReadsLost unreportedLoss;

    /**
     * Whether the buffered reads have been passed to at least one listener. If so, they are discarded once Camel has
     * finished starting. Until then, they are kept for consumers that start later.
     */
    private boolean delivered;

    PushedReadDispatcher(ReaderSession session, Driver driver, BooleanSupplier camelStarting) {
        this.session = session;
        this.driver = driver;
        this.camelStarting = camelStarting;
        this.backlog = driver.inventoryControl().isPresent()
                ? new ReadBacklog(session.clock(), session::hasFullSubscriber)
                : null;
        if (backlog != null) {
            session.setBacklog(backlog);
        }
        session.setReadHandler(this::dispatch);
    }

    /** Returns whether reads have waited so long for a consumer that the reader's inventory should be stopped. */
    public boolean isCongested() {
        return backlog != null && backlog.isCongested();
    }

    /** Adds the listener, and gives it the buffered reads that arrived before it was added. */
    public void add(Listener listener) {
        session.runBetweenFrames(() -> {
            evict(camelStarting.getAsBoolean());
            if (missedReads > 0) {
                listener.onReadsMissed(missedReads, missedFrom, missedTo, missedReason());
            }
            if (unreportedLoss != null) {
                listener.onReaderEvent(unreportedLoss);
                unreportedLoss = null;
            }
            kept.forEach(batch -> batch.handTo(listener));
            listeners.add(listener);
            hadListener = true;
            delivered = true;
        });
    }

    public void remove(Listener listener) {
        session.runBetweenFrames(() -> {
            if (listeners.remove(listener) && backlog != null) {
                backlog.handOver(listener, !listeners.isEmpty());
            }
        });
    }

    private void dispatch(List<Frame> frames) {
        List<TagRead> reads = new ArrayList<>(frames.size());
        Runnable flush = () -> {
            dispatchReads(List.copyOf(reads), false);
            reads.clear();
        };
        Consumer<TagRead> collector = read -> {
            reads.add(read);
            if (reads.size() == MAX_DECODED_READS) {
                flush.run();
            }
        };
        Consumer<ReaderEvent> eventHandler = event -> {
            // Deliver the reads that arrived before this event first, so that the route sees reads and events in the
            // order in which the reader sent them.
            flush.run();
            dispatchEvent(event);
        };
        for (Frame frame : frames) {
            driver.decode(frame, collector, eventHandler);
        }
        dispatchReads(reads, false);
    }

    private void dispatchEvent(ReaderEvent event) {
        Consumer<Listener> toListener = listener -> listener.onReaderEvent(event);
        if (event instanceof ReaderEvent.HeldReads held) {
            dispatchReads(held.reads(), true);
        } else if (event instanceof ReaderEvent.ReadsLost loss && listeners.isEmpty()) {
            unreportedLoss = loss;
        } else if (backlog != null && !(event instanceof ReaderEvent.ReadsLost)) {
            backlog.add(1, toListener, () -> listeners.forEach(toListener));
        } else {
            listeners.forEach(toListener);
        }
    }

    private void dispatchReads(List<TagRead> reads, boolean held) {
        if (reads.isEmpty()) {
            return;
        }
        Instant time = Instant.ofEpochMilli(System.currentTimeMillis());
        Deadline expiry = session.clock().deadlineAfter(MAX_AGE);
        if (backlog == null) {
            deliver(new Batch(reads, time, held, expiry));
            return;
        }
        for (int from = 0; from < reads.size(); from += MAX_BACKLOG_BATCH) {
            Batch batch = new Batch(
                    reads.subList(from, Math.min(reads.size(), from + MAX_BACKLOG_BATCH)), time, held, expiry);
            backlog.add(batch.reads().size(), batch::handTo, () -> deliver(batch));
        }
    }

    private void deliver(Batch batch) {
        for (Listener listener : listeners) {
            batch.handTo(listener);
        }
        boolean starting = camelStarting.getAsBoolean();
        evict(starting);
        if (starting || listeners.isEmpty()) {
            kept.add(batch);
            keptReads += batch.reads().size();
        }
    }

    private void evict(boolean starting) {
        if (delivered && !starting) {
            delivered = false;
            kept.clear();
            keptReads = 0;
            missedReads = 0;
        }
        while (!kept.isEmpty()
                && (keptReads > MAX_KEPT_READS
                        || (!starting && kept.element().expiry().isExpired()))) {
            evictOldest();
        }
    }

    private void evictOldest() {
        Batch oldest = kept.remove();
        keptReads -= oldest.reads().size();
        missedFrom = missedReads == 0 ? oldest.time() : missedFrom;
        missedTo = oldest.time();
        missedReads += oldest.reads().size();
    }

    private String missedReason() {
        return "the " + session + " sent them while no route was consuming from it";
    }

    /**
     * Logs a warning with the number of reads that arrived after the last consumer had stopped. If the reader never had
     * a consumer, the application does not expect reads, so nothing is logged.
     */
    void close() {
        session.runBetweenFrames(() -> {
            evict(false);
            while (!kept.isEmpty()) {
                evictOldest();
            }
            if (hadListener && missedReads > 0) {
                LOG.warn(
                        "{}",
                        new ReadsDroppedException(missedReads, missedFrom, missedTo, missedReason()).getMessage());
            }
        });
    }
}
