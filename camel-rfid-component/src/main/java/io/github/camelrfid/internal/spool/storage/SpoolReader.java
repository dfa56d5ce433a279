package io.github.camelrfid.internal.spool.storage;

import java.util.ArrayList;
import java.util.List;

/** Reads a spool's events, on a connection of its own, so that it never waits for a commit. */
public final class SpoolReader implements AutoCloseable {
    private static final int PAGE_BYTES = 64 << 10;

    private final SpoolDirectory directory;
    private final SqliteConnection sql;

    public SpoolReader(SpoolDirectory directory) {
        this.directory = directory;
        this.sql = SqliteConnection.openReadOnly(directory.database(), "");
        try {
            // From its first read on, it keeps the writer from folding the log of a damaged spool when that closes.
            sql.queryLong("PRAGMA user_version");
        } catch (RuntimeException e) {
            sql.close();
            throw e;
        }
    }

    /** The next few hundred, in order. */
    public List<StoredEvent> readPageAfter(long seq) {
        return read("SELECT seq, body FROM event WHERE seq > ? ORDER BY seq", seq, PAGE_BYTES);
    }

    /** The first of these, and as many more as fit. */
    public List<StoredEvent> readBySeq(List<Long> seqs, long heapBytes) {
        List<StoredEvent> events = read(
                "SELECT seq, body FROM event WHERE seq IN (SELECT value FROM json_each(?)) ORDER BY seq",
                seqs.toString(),
                heapBytes);
        if (events.isEmpty()) {
            throw new SpoolException(directory.path, "was changed by another program. Stop the consumer before that");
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
