package io.github.camelrfid.internal.spool;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Notes on disk which events were passed over, and which lanes await a retry, once memory cannot. The events stay in the
 * spool, so the file is never synced, and is gone when it is empty or the consumer starts.
 */
final class Sidings implements AutoCloseable {
    static final long NEVER = Long.MAX_VALUE;

    private static final int LANES_AT_ONCE = 64;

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
    private final List<Object> unwrittenLanes = new ArrayList<>();
    private @Nullable Sql sql;
    private long events;
    private long firstDue = NEVER;

    Sidings(SpoolDirectory directory) {
        this.directory = directory;
    }

    private Sql sql() {
        if (sql == null) {
            directory.delete(directory.sidings());
            sql = Sql.writing(directory.sidings());
            sql.script(SCHEMA);
        }
        return sql;
    }

    /** It counts from the next {@link #flush} on. */
    void add(long lane, long seq) {
        unwrittenEvents.add(lane);
        unwrittenEvents.add(seq);
        events++;
    }

    /** Keeps a lane all of whose events were added. It counts from the next {@link #flush} on. */
    void addLane(long lane, long dueNanos) {
        unwrittenLanes.add(dueNanos);
        unwrittenLanes.add(lane);
        firstDue = Math.min(firstDue, dueNanos);
    }

    void flush() {
        if (!unwrittenEvents.isEmpty() || !unwrittenLanes.isEmpty()) {
            sql().insertPairs("passed", unwrittenEvents);
            sql().insertPairs("retry", unwrittenLanes);
            unwrittenEvents.clear();
            unwrittenLanes.clear();
        }
    }

    /** Whether this lane, which is not in memory, is kept here. */
    boolean keeps(long lane) {
        return firstDue != NEVER && sql().number("SELECT 1 FROM passed WHERE lane = ? LIMIT 1", lane) == 1;
    }

    List<Long> first(long lane, int most) {
        List<Long> seqs = new ArrayList<>(most);
        sql().query(
                        "SELECT seq FROM passed WHERE lane = ? ORDER BY seq LIMIT ?",
                        row -> seqs.add(row.getLong(1)),
                        lane,
                        most);
        return seqs;
    }

    void removeThrough(long lane, long seq) {
        events -= sql().update("DELETE FROM passed WHERE lane = ? AND seq <= ?", lane, seq);
        if (events == 0) {
            close();
        }
    }

    boolean isEmpty() {
        return events == 0;
    }

    long firstDue() {
        return firstDue;
    }

    /** Gives up some of the lanes that are due first. Their events stay here. */
    List<Lane> takeLanes() {
        List<Lane> lanes = new ArrayList<>();
        firstDue = NEVER;
        sql().query("SELECT due, lane FROM retry ORDER BY due, lane", row -> {
            if (lanes.size() == LANES_AT_ONCE) {
                firstDue = row.getLong(1);
                return false;
            }
            Lane lane = new Lane(row.getLong(2));
            lane.nanos = row.getLong(1);
            lane.sided = true;
            return lanes.add(lane);
        });
        Lane last = lanes.get(lanes.size() - 1);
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
        boolean unused = directory.sidings().toFile().delete();
    }
}
