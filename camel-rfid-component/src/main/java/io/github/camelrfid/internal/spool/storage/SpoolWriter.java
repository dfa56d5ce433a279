package io.github.camelrfid.internal.spool.storage;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.delivery.buffer.DroppedEventReporter;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Changes a spool's database. One thread at a time may do that, and any may ask for its measures. */
public final class SpoolWriter implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SpoolWriter.class);

    /** So much may lie unused in either file of a spool at rest. */
    private static final int SPARE_PAGES = 32;

    private static final int VACUUM_STEP_PAGES = 256;

    /** An event that its route has completed. */
    public record CompletedEvent(long seq, int readCount) {}

    private final SpoolDirectory directory;
    private final SqliteConnection sql;
    private final JournalTables journal;
    private final EventSerializer serializer = new EventSerializer();
    private volatile long lastSeq;
    private volatile long depth;
    private volatile long usedPages;
    private long freePages;

    public SpoolWriter(SpoolDirectory directory) {
        this.directory = directory;
        this.sql = SqliteConnection.openForWriting(directory.database());
        this.journal = new JournalTables(sql);
        try {
            // Without fullfsync, macOS leaves a commit in the drive's cache.
            sql.executeScript("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON;"
                    + " PRAGMA secure_delete = OFF; PRAGMA journal_size_limit = " + directory.walLimitBytes
                    + "; PRAGMA wal_autocheckpoint = " + directory.walLimitBytes * 3 / 4 / SpoolFormat.PAGE_BYTES);
            lastSeq = sql.queryLong("SELECT max(seq) FROM event");
            depth = lastSeq == 0 ? 0 : sql.queryLong("SELECT depth FROM tally");
            updatePageCounts();
            // A torn commit must not stay behind new ones: with a second, it would look like damage.
            checkpoint();
        } catch (RuntimeException e) {
            sql.close();
            throw e;
        }
    }

    /** Raises an older spool to the current format, and returns its journal. */
    public JournalTables openJournal() {
        SpoolFormat.upgrade(sql);
        journal.checkForRows();
        updatePageCounts();
        return journal;
    }

    /** Every event up to this one is on disk. */
    public long lastSeq() {
        return lastSeq;
    }

    public long depth() {
        return depth;
    }

    public long usedBytes() {
        return usedPages * SpoolFormat.PAGE_BYTES;
    }

    public void commit(List<RfidEvent> added, List<CompletedEvent> removed) {
        commit(added, DatabaseRecordState.NONE, removed);
    }

    /** All or nothing, and synced when it returns. */
    public void commit(List<RfidEvent> added, DatabaseRecordState recordState, List<CompletedEvent> removed) {
        long seq = lastSeq;
        long newDepth = depth;
        List<Object> rows = new ArrayList<>(2 * added.size());
        for (RfidEvent event : added) {
            rows.add(++seq);
            rows.add(serializer.serialize(event));
            newDepth += DroppedEventReporter.readCount(event);
        }
        for (CompletedEvent done : removed) {
            newDepth = Math.max(0, newDepth - done.readCount());
        }
        sql.update("BEGIN IMMEDIATE");
        try {
            deleteEvents(
                    removed.stream().mapToLong(CompletedEvent::seq).sorted().toArray());
            sql.insertPairs("event", rows);
            saveRecordState(recordState, added);
            sql.update("UPDATE tally SET depth = ?", newDepth);
            updatePageCounts();
            // The file shrinks only by moving its last events forward, which is wasted on those that will soon be done.
            if (freePages > 16 * usedPages + VACUUM_STEP_PAGES) {
                vacuumStep();
            }
            sql.update("COMMIT");
        } catch (RuntimeException e) {
            rollBack();
            throw e;
        }
        depth = newDepth;
        lastSeq = seq;
    }

    private void saveRecordState(DatabaseRecordState recordState, List<RfidEvent> added) {
        recordState.unremoved().forEach(journal::saveUnremoved);
        if (!recordState.readAgain().isEmpty()) {
            for (int i = 0; i < added.size(); i++) {
                if (recordState.readAgain().contains(added.get(i))) {
                    journal.markReadAgain(lastSeq + 1 + i);
                }
            }
        }
    }

    private void deleteEvents(long[] sorted) {
        int from = 0;
        for (int i = 1; i <= sorted.length; i++) {
            if (i == sorted.length || sorted[i] != sorted[i - 1] + 1) {
                sql.update("DELETE FROM event WHERE seq BETWEEN ? AND ?", sorted[from], sorted[i - 1]);
                journal.deleteEntriesOfEvents(sorted[from], sorted[i - 1]);
                from = i;
            }
        }
    }

    private void rollBack() {
        try {
            sql.executeScript("ROLLBACK");
        } catch (SpoolException e) {
            LOG.debug("SQLite has rolled back by itself", e);
        }
    }

    private void updatePageCounts() {
        freePages = sql.queryLong("PRAGMA freelist_count");
        usedPages = sql.queryLong("PRAGMA page_count") - freePages;
    }

    private void vacuumStep() {
        sql.executeScript("PRAGMA incremental_vacuum(" + VACUUM_STEP_PAGES + ")");
    }

    /** Gives some unused space back to the disk, and tells whether that was all. */
    public boolean vacuum() {
        updatePageCounts();
        if (freePages > SPARE_PAGES) {
            vacuumStep();
            return false;
        }
        long fileBytes = directory.database().toFile().length()
                + directory.wal().toFile().length();
        if (fileBytes > usedBytes() + 2L * SPARE_PAGES * SpoolFormat.PAGE_BYTES) {
            sql.queryLong("PRAGMA wal_checkpoint(TRUNCATE)");
        }
        return true;
    }

    /** Lets the log begin anew, so that the next commit needs no more of a full disk. */
    public void checkpoint() {
        try {
            sql.queryLong("PRAGMA wal_checkpoint(RESTART)");
            updatePageCounts();
        } catch (SpoolException e) {
            LOG.debug("The log stays as it is", e);
        }
    }

    @Override
    public void close() {
        sql.close();
    }
}
