package io.github.camelrfid.internal.spool.storage;

import java.util.ArrayList;
import java.util.List;

/** Reads a spool's events on a separate read-only connection, so that reading never waits for a commit. */
public final class SpoolReader implements AutoCloseable {
    private static final int PAGE_BYTES = 64 << 10;

    private final SpoolDirectory directory;
    private final SqliteConnection sql;

    public SpoolReader(SpoolDirectory directory) {
        this.directory = directory;
        this.sql = SqliteConnection.openReadOnly(directory.database(), "");
        try {
            // Run a query, so that this connection really opens the database file. That protects a damaged spool from
            // being modified. SQLite copies the write-ahead log into the file if the writing connection is the last to
            // close. While this read-only connection is open, the writing connection is not the last.
            sql.queryLong("PRAGMA user_version");
        } catch (RuntimeException e) {
            sql.close();
            throw e;
        }
    }

    /** Returns the events that follow {@code seq}, in order, up to about 64 KiB (a few hundred reads). */
    public List<StoredEvent> readPageAfter(long seq) {
        return read("SELECT seq, body FROM event WHERE seq > ? ORDER BY seq", seq, PAGE_BYTES);
    }

    /**
     * Returns the events with these sequence numbers, in order. The list ends early once its events need
     * {@code heapBytes} of memory, but it always has at least one event.
     */
    public List<StoredEvent> readBySeq(List<Long> seqs, long heapBytes) {
        List<StoredEvent> events = read(
                "SELECT seq, body FROM event WHERE seq IN (SELECT value FROM json_each(?)) ORDER BY seq",
                seqs.toString(),
                heapBytes);
        if (events.isEmpty()) {
            throw new SpoolException(
                    directory.path, "was changed by another program. Stop the consumer before editing its spool");
        }
        return events;
    }

    private List<StoredEvent> read(String query, Object argument, long heapBytes) {
        List<StoredEvent> events = new ArrayList<>();
        long[] left = {heapBytes};
        sql.query(
                query,
                row -> {
                    StoredEvent event = StoredEvent.of(row, directory.path);
                    events.add(event);
                    left[0] -= event.heapBytes();
                    return left[0] > 0;
                },
                argument);
        return events;
    }

    @Override
    public void close() {
        sql.close();
    }
}
