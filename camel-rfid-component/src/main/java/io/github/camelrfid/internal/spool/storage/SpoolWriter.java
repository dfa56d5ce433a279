package io.github.camelrfid.internal.spool.storage;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.delivery.buffer.DroppedEventReporter;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes to a spool's database. Only one thread at a time may write, but any thread may read the counters. */
public final class SpoolWriter implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SpoolWriter.class);

    /**
     * The number of unused SQLite pages that an idle spool may keep in its database file, and also in its write-ahead
     * log.
     */
    private static final int SPARE_PAGES = 32;

    private static final int VACUUM_STEP_PAGES = 256;

    /** An event that the route has completed, and that can be deleted. */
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
        this.sql = SqliteConnection.openSynced(directory);
        this.journal = new JournalTables(sql);
        try {
            lastSeq = sql.queryLong("SELECT max(seq) FROM event");
            depth = lastSeq == 0 ? 0 : sql.queryLong("SELECT depth FROM tally");
            updatePageCounts();
            // A power cut can leave a partly written commit in the write-ahead log, and this checkpoint removes it.
            // Otherwise a second power cut could add another one. WalVerifier tolerates only one partial commit, and
            // could then report the log as damaged.
            checkpoint();
        } catch (RuntimeException e) {
            sql.close();
            throw e;
        }
    }

    /** Upgrades an older spool to the current format, and returns its journal tables. */
    public JournalTables openJournal() {
        SpoolFormat.upgrade(sql);
        journal.checkForRows();
        updatePageCounts();
        return journal;
    }

    /** Returns the sequence number of the last committed event. */
    public long lastSeq() {
        return lastSeq;
    }

    public long depth() {
        return depth;
    }

    public long usedBytes() {
        return usedPages * SpoolFormat.PAGE_BYTES;
    }

    /** Inserts and deletes events in one transaction, which is synced to disk when this method returns. */
    public void commit(List<RfidEvent> added, DatabaseDuplicateState recordState, List<CompletedEvent> removed) {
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
        long committedDepth = newDepth;
        sql.inTransaction(() -> {
            deleteEvents(
                    removed.stream().mapToLong(CompletedEvent::seq).sorted().toArray());
            sql.insertPairs("event", rows);
            saveRecordState(recordState, added);
            sql.update("UPDATE tally SET depth = ?", committedDepth);
            updatePageCounts();
            // Shrink the file only when it is mostly empty. Shrinking makes SQLite move the events at the end of the
            // file into free pages. That work is wasted, because those events are deleted once they are delivered.
            if (freePages > 16 * usedPages + VACUUM_STEP_PAGES) {
                vacuumStep();
            }
        });
        depth = newDepth;
        lastSeq = seq;
    }

    private void saveRecordState(DatabaseDuplicateState recordState, List<RfidEvent> added) {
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

    private void updatePageCounts() {
        freePages = sql.queryLong("PRAGMA freelist_count");
        usedPages = sql.queryLong("PRAGMA page_count") - freePages;
    }

    private void vacuumStep() {
        sql.executeScript("PRAGMA incremental_vacuum(" + VACUUM_STEP_PAGES + ")");
    }

    /** Releases some unused space to the file system. Returns true if there is no more to release. */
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

    /**
     * Checkpoints and restarts the write-ahead log, so that the next commit reuses the log's space even if the disk is
     * full.
     */
    public void checkpoint() {
        try {
            sql.queryLong("PRAGMA wal_checkpoint(RESTART)");
            updatePageCounts();
        } catch (SpoolException e) {
            LOG.debug("Cannot checkpoint the write-ahead log", e);
        }
    }

    @Override
    public void close() {
        sql.close();
    }
}
