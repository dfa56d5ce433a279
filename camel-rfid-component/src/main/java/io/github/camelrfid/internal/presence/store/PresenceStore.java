package io.github.camelrfid.internal.presence.store;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.internal.concurrent.Deadline;
import io.github.camelrfid.internal.concurrent.LogThrottle;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import io.github.camelrfid.internal.delivery.buffer.EventBuffer;
import io.github.camelrfid.internal.spool.storage.SpoolException;
import io.github.camelrfid.internal.spool.storage.SqliteStoreKind;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Stores the arrivals, moves and departures of a presence group, and delivers these events at least once. An event and
 * its tag's new state are written in one synced transaction. Only then is the event handed to a consumer, and it stays
 * in the store until that consumer confirms it. The stored tags therefore agree with the events, even if the process is
 * killed.
 *
 * <p>One worker thread commits and delivers the events, while it holds {@code workLock}. Other threads only add changes
 * to that thread's queues, which this object's monitor guards. Recording a change therefore never waits for the disk.
 */
public final class PresenceStore {
    /** Receives the contents of the store when it is opened. */
    public interface Loader {
        void onCoverage(String reader, String zone);

        /**
         * Receives one tag from the store. Returns null to accept the tag, or an error message to make the opening of
         * the store fail.
         */
        @Nullable
        String onTag(StoredTag tag);
    }

    /** The Camel consumers that receive this store's presence events. The store calls them on its worker thread. */
    public interface Consumers {
        /** Returns the buffer for the events of a reader, or null if no consumer can take those events now. */
        @Nullable
        EventBuffer bufferFor(String reader);

        /** Passes a fault of the store to an exception handler, without blocking. */
        void reportFault(Exception fault);
    }

    private record Outcome(TagEvent event, boolean succeeded) {}

    private static final Logger LOG = LoggerFactory.getLogger(PresenceStore.class);

    /**
     * How often the worker thread does its housekeeping. It retries failed work, checks that the store's files still
     * exist, and deletes delivered events from the disk. Deleting them late is safe: after a crash, they are merely
     * delivered again.
     */
    private static final Duration IDLE_INTERVAL = Duration.ofMillis(100);

    private static final int MAX_CHANGES_PER_COMMIT = 10_000;
    private static final Duration COMMIT_TIMEOUT = Duration.ofSeconds(10);

    /** The longest time that closing the store spends on saving each present tag's last read time and read count. */
    private static final Duration FINAL_UPDATE_TIMEOUT = Duration.ofSeconds(1);

    private final Object workLock = new Object();
    private final PresenceDatabase database;
    private final PendingEventQueue pending;
    private final Consumers consumers;
    private final LogThrottle faultLog = new LogThrottle();
    private Deadline nextCommit = MonotonicClock.SYSTEM.deadlineAfter(Duration.ZERO);

    private final Queue<PresenceStoreChange> changes = new ArrayDeque<>();
    private final List<Outcome> outcomes = new ArrayList<>();
    private long lastSeq;
    private long committedSeq;
    private volatile long backlog;
    private volatile boolean closed;
    private volatile @Nullable SpoolException writeFault;
    private volatile @Nullable SpoolException missingFile;

    /**
     * Opens or creates the store. No event is delivered before {@link #start}.
     *
     * @throws IllegalStateException if the store is in use, damaged, of a newer format or not accessible
     */
    public PresenceStore(
            Path directory, boolean identifyByTid, Loader loader, Consumers consumers, MonotonicClock clock) {
        this.consumers = consumers;
        this.pending = new PendingEventQueue(identifyByTid, clock);
        this.database = new PresenceDatabase(directory, identifyByTid, loader, this::onPendingEventLoaded);
    }

    private synchronized void onPendingEventLoaded(long seq, TagEvent event) {
        pending.add(seq, event);
        lastSeq = seq;
        committedSeq = seq;
        backlog = backlog + 1;
    }

    public void start(Executor workers) {
        workers.execute(this::run);
    }

    /**
     * Records a presence event together with the new state of its tag.
     *
     * @param tag the tag's state after the event, or null if the tag has departed
     */
    public synchronized void recordTransition(TagEvent event, @Nullable StoredTag tag) {
        if (lastSeq == committedSeq) {
            notifyAll();
        }
        changes.add(new PresenceStoreChange.Transition(++lastSeq, event, tag));
        backlog = backlog + 1;
    }

    /** Records the zones that a reader covers. An empty set removes the reader. */
    public synchronized void recordCoverage(String reader, Set<String> zones) {
        changes.add(new PresenceStoreChange.Coverage(reader, Set.copyOf(zones)));
    }

    /** Returns the number of events that have been recorded and not yet confirmed by a consumer. */
    public long backlog() {
        return backlog;
    }

    public boolean isWritable() {
        return writeFault == null;
    }

    /** Returns why the store does not work, or null if it does. */
    public @Nullable String fault() {
        SpoolException fault = writeFault;
        SpoolException current = fault != null ? fault : missingFile;
        return current == null ? null : current.getMessage();
    }

    /**
     * Blocks until the events recorded so far, and the states of their tags, are on disk.
     *
     * @throws IllegalStateException if they cannot be written now
     */
    public synchronized void awaitCommitted() {
        long seq = lastSeq;
        MonotonicClock.SYSTEM.deadlineAfter(COMMIT_TIMEOUT).await(this, () -> committedSeq >= seq || !isWritable());
        if (committedSeq < seq) {
            throw database.directory.problem("cannot be written now, so the reads stay in the reader's database");
        }
    }

    private synchronized void onOutcome(RfidEvent event, boolean succeeded) {
        if (outcomes.isEmpty()) {
            notifyAll();
        }
        outcomes.add(new Outcome((TagEvent) event, succeeded));
    }

    private void run() {
        while (!closed && !Thread.currentThread().isInterrupted()) {
            synchronized (workLock) {
                try {
                    if (!closed) {
                        work();
                    }
                } catch (RuntimeException | OutOfMemoryError e) {
                    if (faultLog.tryAcquire()) {
                        report(SpoolException.of(SqliteStoreKind.PRESENCE, database.directory.path, e));
                    }
                }
            }
            synchronized (this) {
                MonotonicClock.SYSTEM
                        .deadlineAfter(IDLE_INTERVAL)
                        .await(this, () -> closed || !outcomes.isEmpty() || isCommitUrgent());
            }
        }
    }

    private void work() {
        applyOutcomes();
        if (isCommitUrgent() || nextCommit.isExpired()) {
            commitNextChanges();
            checkFiles();
            nextCommit = MonotonicClock.SYSTEM.deadlineAfter(IDLE_INTERVAL);
        }
        pending.deliverReady(this::deliver);
    }

    private synchronized boolean isCommitUrgent() {
        return isWritable() && (lastSeq > committedSeq || changes.size() >= MAX_CHANGES_PER_COMMIT);
    }

    private boolean deliver(String reader, List<TagEvent> events) {
        EventBuffer buffer = consumers.bufferFor(reader);
        if (buffer != null) {
            buffer.addConfirmed(events, this::onOutcome);
        }
        return buffer != null;
    }

    private synchronized void applyOutcomes() {
        for (Outcome outcome : outcomes) {
            if (outcome.succeeded) {
                changes.add(new PresenceStoreChange.Confirmed(pending.confirm(outcome.event)));
                backlog = backlog - 1;
            } else {
                pending.retryLater(outcome.event);
            }
        }
        outcomes.clear();
    }

    /**
     * Commits the oldest changes, and queues their events for delivery. Returns false if there were none or the commit
     * failed.
     */
    private boolean commitNextChanges() {
        SpoolException earlier = writeFault;
        List<PresenceStoreChange> batch;
        synchronized (this) {
            batch = changes.stream().limit(MAX_CHANGES_PER_COMMIT).toList();
        }
        if (batch.isEmpty() || (earlier != null && earlier.isDamage())) {
            return false;
        }
        try {
            database.commit(batch);
        } catch (RuntimeException | OutOfMemoryError e) {
            onCommitFailed(SpoolException.of(SqliteStoreKind.PRESENCE, database.directory.path, e));
            return false;
        }
        if (earlier != null) {
            LOG.info("The presence store {} can be written again", database.directory.path);
        }
        long seq = 0;
        for (PresenceStoreChange change : batch) {
            if (change instanceof PresenceStoreChange.Transition transition) {
                seq = transition.seq();
                pending.add(seq, transition.event());
            }
        }
        onCommitted(batch.size(), seq);
        return true;
    }

    private synchronized void onCommitted(int changeCount, long seq) {
        for (int i = 0; i < changeCount; i++) {
            changes.remove();
        }
        committedSeq = Math.max(committedSeq, seq);
        writeFault = null;
        notifyAll();
    }

    private void onCommitFailed(SpoolException fault) {
        if (fault.isDamage() || (isWritable() && faultLog.tryAcquire())) {
            report(fault);
        }
        synchronized (this) {
            writeFault = fault;
            notifyAll();
        }
    }

    private void checkFiles() {
        String name = missingFile == null ? database.directory.missingFile() : null;
        if (name != null) {
            SpoolException fault = database.directory.problem("was deleted, moved or replaced while in use (" + name
                    + "). Events are still delivered, but the next start will not know the present tags. Restart the"
                    + " routes of the group, and keep cleanup jobs away from presenceDirectory");
            missingFile = fault;
            report(fault);
        }
    }

    private void report(SpoolException fault) {
        LOG.error("{}", fault.getMessage());
        consumers.reportFault(fault);
    }

    /**
     * Commits the remaining changes, and releases the directory.
     *
     * @param presentTags the tags whose read times and counts are to be brought up to date
     */
    public void close(Iterator<StoredTag> presentTags) {
        synchronized (this) {
            closed = true;
            notifyAll();
        }
        synchronized (workLock) {
            try (database) {
                applyOutcomes();
                boolean committed = true;
                while (committed) {
                    committed = commitNextChanges();
                }
                // A tag's new state must never be on disk without the event that led to it. So save the tags only if
                // all events were saved.
                if (isWritable()) {
                    updateTags(presentTags);
                } else {
                    LOG.error(
                            "The latest presence changes were not saved. The next start reports the difference between"
                                    + " the saved tags and the real tags. {}",
                            fault());
                }
            }
        }
    }

    private void updateTags(Iterator<StoredTag> tags) {
        Deadline deadline = MonotonicClock.SYSTEM.deadlineAfter(FINAL_UPDATE_TIMEOUT);
        try {
            while (tags.hasNext() && !deadline.isExpired()) {
                List<StoredTag> batch = new ArrayList<>();
                while (tags.hasNext() && batch.size() < MAX_CHANGES_PER_COMMIT) {
                    batch.add(tags.next());
                }
                database.updateTags(batch);
            }
        } catch (SpoolException e) {
            LOG.warn("Cannot save the latest read times of the present tags. {}", e.getMessage());
        }
    }
}
