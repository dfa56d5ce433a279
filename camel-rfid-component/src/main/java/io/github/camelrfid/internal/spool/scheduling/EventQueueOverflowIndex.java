package io.github.camelrfid.internal.spool.scheduling;

import io.github.camelrfid.internal.spool.storage.SpoolDirectory;
import io.github.camelrfid.internal.spool.storage.SqliteConnection;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A temporary SQLite file for the event queues that do not fit in the {@link DeliveryScheduler}'s memory. The scheduler
 * has one queue for each tag. For each queue that is moved here, the file holds the sequence numbers of its events and
 * the time of its next retry. A queue that stays in memory can also have its later events listed here. The column
 * {@code lane} holds the queue's ordering key.
 *
 * <p>The events themselves stay in the spool, so this file need not survive a crash and is never synced. It is deleted
 * when it becomes empty and when the consumer starts.
 */
final class EventQueueOverflowIndex implements AutoCloseable {
    static final long NEVER = Long.MAX_VALUE;

    private static final int QUEUES_PER_RESTORE = 64;

    /**
     * Creates the tables and begins a transaction that is deliberately never committed. The index need not survive a
     * restart, and without commits SQLite writes to disk only when its page cache is full.
     */
    private static final String SCHEMA = """
            PRAGMA journal_mode = OFF;
            PRAGMA synchronous = OFF;
            PRAGMA secure_delete = OFF;
            PRAGMA cache_size = -8192;
            BEGIN;
            CREATE TABLE passed (lane INTEGER, seq INTEGER, PRIMARY KEY (lane, seq)) WITHOUT ROWID;
            CREATE TABLE retry (due INTEGER, lane INTEGER, PRIMARY KEY (due, lane)) WITHOUT ROWID;
            """;

    private final SpoolDirectory directory;
    private final List<Object> unwrittenEvents = new ArrayList<>();
    private final List<Object> unwrittenQueues = new ArrayList<>();
    private @Nullable SqliteConnection sql;
    private long eventCount;
    private long firstDueNanos = NEVER;

    EventQueueOverflowIndex(SpoolDirectory directory) {
        this.directory = directory;
    }

    private SqliteConnection sql() {
        if (sql == null) {
            directory.delete(directory.overflowIndex());
            sql = SqliteConnection.openForWriting(directory.overflowIndex());
            sql.executeScript(SCHEMA);
        }
        return sql;
    }

    /**
     * Appends the event with the sequence number {@code seq} to the queue {@code key}. The next {@link #flush} writes
     * it to the index.
     */
    void addEvent(long key, long seq) {
        unwrittenEvents.add(key);
        unwrittenEvents.add(seq);
        eventCount++;
    }

    /**
     * Records that the queue {@code key} is to be retried at {@code dueNanos}. First pass all events of that queue to
     * {@link #addEvent}. The next {@link #flush} writes the queue to the index.
     */
    void addQueue(long key, long dueNanos) {
        unwrittenQueues.add(dueNanos);
        unwrittenQueues.add(key);
        firstDueNanos = Math.min(firstDueNanos, dueNanos);
    }

    void flush() {
        if (!unwrittenEvents.isEmpty() || !unwrittenQueues.isEmpty()) {
            sql().insertPairs("passed", unwrittenEvents);
            sql().insertPairs("retry", unwrittenQueues);
            unwrittenEvents.clear();
            unwrittenQueues.clear();
        }
    }

    /**
     * Returns true if this index holds the event queue with the given key. A key is usually the hash of a tag id. The
     * caller must first check that the queue is not in memory.
     */
    boolean containsQueue(long key) {
        return firstDueNanos != NEVER && sql().queryLong("SELECT 1 FROM passed WHERE lane = ? LIMIT 1", key) == 1;
    }

    List<Long> firstSeqs(long key, int limit) {
        List<Long> seqs = new ArrayList<>(limit);
        sql().query(
                        "SELECT seq FROM passed WHERE lane = ? ORDER BY seq LIMIT ?",
                        row -> seqs.add(row.getLong(1)),
                        key,
                        limit);
        return seqs;
    }

    void removeThrough(long key, long seq) {
        eventCount -= sql().update("DELETE FROM passed WHERE lane = ? AND seq <= ?", key, seq);
        if (eventCount == 0) {
            close();
        }
    }

    boolean isEmpty() {
        return eventCount == 0;
    }

    long firstDueNanos() {
        return firstDueNanos;
    }

    /**
     * Removes and returns the queues with the earliest retry times. The returned objects contain no events yet. The
     * index keeps listing the events of these queues, and the scheduler loads them later.
     */
    List<OrderingKeyQueue> takeDueQueues() {
        List<OrderingKeyQueue> queues = new ArrayList<>();
        firstDueNanos = NEVER;
        sql().query("SELECT due, lane FROM retry ORDER BY due, lane", row -> {
            if (queues.size() == QUEUES_PER_RESTORE) {
                firstDueNanos = row.getLong(1);
                return false;
            }
            OrderingKeyQueue queue = new OrderingKeyQueue(row.getLong(2));
            queue.nanos = row.getLong(1);
            queue.overflowed = true;
            return queues.add(queue);
        });
        OrderingKeyQueue last = queues.get(queues.size() - 1);
        sql().update("DELETE FROM retry WHERE (due, lane) <= (?, ?)", last.nanos, last.key);
        return queues;
    }

    @Override
    public void close() {
        if (sql != null) {
            sql.close();
            sql = null;
        }
        // Ignore a failure here. The next use of the index deletes the file again, and reports a failure then.
        boolean unused = directory.overflowIndex().toFile().delete();
    }
}
