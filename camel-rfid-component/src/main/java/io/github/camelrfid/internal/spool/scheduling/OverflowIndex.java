package io.github.camelrfid.internal.spool.scheduling;

import io.github.camelrfid.internal.spool.storage.SpoolDirectory;
import io.github.camelrfid.internal.spool.storage.SqliteConnection;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Notes on disk which events were passed over, and which lanes await a retry, once memory cannot. The events stay in the
 * spool, so the file is never synced, and is gone when it is empty or the consumer starts.
 */
final class OverflowIndex implements AutoCloseable {
    static final long NEVER = Long.MAX_VALUE;

    private static final int QUEUES_PER_RESTORE = 64;

    /** The one transaction never ends, so pages are written only when the cache is full. */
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

    OverflowIndex(SpoolDirectory directory) {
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

    /** It counts from the next {@link #flush} on. */
    void addEvent(long lane, long seq) {
        unwrittenEvents.add(lane);
        unwrittenEvents.add(seq);
        eventCount++;
    }

    /** Keeps a lane all of whose events were added. It counts from the next {@link #flush} on. */
    void addQueue(long lane, long dueNanos) {
        unwrittenQueues.add(dueNanos);
        unwrittenQueues.add(lane);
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

    /** Whether this lane, which is not in memory, is kept here. */
    boolean containsQueue(long lane) {
        return firstDueNanos != NEVER && sql().queryLong("SELECT 1 FROM passed WHERE lane = ? LIMIT 1", lane) == 1;
    }

    List<Long> firstSeqs(long lane, int most) {
        List<Long> seqs = new ArrayList<>(most);
        sql().query(
                        "SELECT seq FROM passed WHERE lane = ? ORDER BY seq LIMIT ?",
                        row -> seqs.add(row.getLong(1)),
                        lane,
                        most);
        return seqs;
    }

    void removeThrough(long lane, long seq) {
        eventCount -= sql().update("DELETE FROM passed WHERE lane = ? AND seq <= ?", lane, seq);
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

    /** Gives up some of the lanes that are due first. Their events stay here. */
    List<KeyQueue> takeDueQueues() {
        List<KeyQueue> lanes = new ArrayList<>();
        firstDueNanos = NEVER;
        sql().query("SELECT due, lane FROM retry ORDER BY due, lane", row -> {
            if (lanes.size() == QUEUES_PER_RESTORE) {
                firstDueNanos = row.getLong(1);
                return false;
            }
            KeyQueue queue = new KeyQueue(row.getLong(2));
            queue.nanos = row.getLong(1);
            queue.overflowed = true;
            return lanes.add(queue);
        });
        KeyQueue last = lanes.get(lanes.size() - 1);
        sql().update("DELETE FROM retry WHERE (due, lane) <= (?, ?)", last.nanos, last.key);
        return lanes;
    }

    @Override
    public void close() {
        if (sql != null) {
            sql.close();
            sql = null;
        }
        // If it stays, its next use reports that.
        boolean unused = directory.overflowIndex().toFile().delete();
    }
}
