package io.github.camelrfid.internal.spool;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.delivery.Drops;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Changes a spool's database. One thread at a time may do that, and any may ask for its measures. */
final class EventTable implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(EventTable.class);

    /** So much may lie unused in either file of a spool at rest. */
    private static final int SPARE_PAGES = 32;

    private static final int PAGES_FREED_AT_ONCE = 256;

    /** An event that its route has completed. */
    record Done(long seq, int weight) {}

    private final SpoolDirectory directory;
    private final Sql sql;
    private final JournalTable journal;
    private final BodyWriter bodies = new BodyWriter();
    private volatile long lastSeq;
    private volatile long depth;
    private volatile long usedPages;
    private long freePages;

    EventTable(SpoolDirectory directory) {
        this.directory = directory;
        this.sql = Sql.writing(directory.database());
        this.journal = new JournalTable(sql);
        try {
            // Without fullfsync, macOS leaves a commit in the drive's cache.
            sql.script("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON;"
                    + " PRAGMA secure_delete = OFF; PRAGMA journal_size_limit = " + directory.logBytes
                    + "; PRAGMA wal_autocheckpoint = " + directory.logBytes * 3 / 4 / SpoolFormat.PAGE_BYTES);
            lastSeq = sql.number("SELECT max(seq) FROM event");
            depth = lastSeq == 0 ? 0 : sql.number("SELECT depth FROM tally");
            measure();
            // A torn commit must not stay behind new ones: with a second, it would look like damage.
            foldLog();
        } catch (RuntimeException e) {
            sql.close();
            throw e;
        }
    }

    /** Raises an older spool to the current format, and returns its journal. */
    JournalTable openJournal() {
        SpoolFormat.upgrade(sql);
        journal.checkForRows();
        measure();
        return journal;
    }

    /** Every event up to this one is on disk. */
    long lastSeq() {
        return lastSeq;
    }

    long depth() {
        return depth;
    }

    long usedBytes() {
        return usedPages * SpoolFormat.PAGE_BYTES;
    }

    void commit(List<RfidEvent> added, List<Done> removed) {
        commit(added, RecordNotes.NONE, removed);
    }

    /** All or nothing, and synced when it returns. */
    void commit(List<RfidEvent> added, RecordNotes notes, List<Done> removed) {
        long seq = lastSeq;
        long newDepth = depth;
        List<Object> rows = new ArrayList<>(2 * added.size());
        for (RfidEvent event : added) {
            rows.add(++seq);
            rows.add(bodies.write(event));
            newDepth += Drops.weight(event);
        }
        for (Done done : removed) {
            newDepth = Math.max(0, newDepth - done.weight());
        }
        sql.update("BEGIN IMMEDIATE");
        try {
            remove(removed.stream().mapToLong(Done::seq).sorted().toArray());
            sql.insertPairs("event", rows);
            save(notes, added);
            sql.update("UPDATE tally SET depth = ?", newDepth);
            measure();
            // The file shrinks only by moving its last events forward, which is wasted on those that will soon be done.
            if (freePages > 16 * usedPages + PAGES_FREED_AT_ONCE) {
                freeSomePages();
            }
            sql.update("COMMIT");
        } catch (RuntimeException e) {
            rollBack();
            throw e;
        }
        depth = newDepth;
        lastSeq = seq;
    }

    private void save(RecordNotes notes, List<RfidEvent> added) {
        notes.unremoved().forEach(journal::saveUnremoved);
        if (!notes.readAgain().isEmpty()) {
            for (int i = 0; i < added.size(); i++) {
                if (notes.readAgain().contains(added.get(i))) {
                    journal.markReadAgain(lastSeq + 1 + i);
                }
            }
        }
    }

    private void remove(long[] sorted) {
        int from = 0;
        for (int i = 1; i <= sorted.length; i++) {
            if (i == sorted.length || sorted[i] != sorted[i - 1] + 1) {
                sql.update("DELETE FROM event WHERE seq BETWEEN ? AND ?", sorted[from], sorted[i - 1]);
                journal.deleteEvents(sorted[from], sorted[i - 1]);
                from = i;
            }
        }
    }

    private void rollBack() {
        try {
            sql.script("ROLLBACK");
        } catch (SpoolException e) {
            LOG.debug("SQLite has rolled back by itself", e);
        }
    }

    private void measure() {
        freePages = sql.number("PRAGMA freelist_count");
        usedPages = sql.number("PRAGMA page_count") - freePages;
    }

    private void freeSomePages() {
        sql.script("PRAGMA incremental_vacuum(" + PAGES_FREED_AT_ONCE + ")");
    }

    /** Gives some unused space back to the disk, and tells whether that was all. */
    boolean tidy() {
        measure();
        if (freePages > SPARE_PAGES) {
            freeSomePages();
            return false;
        }
        long fileBytes = directory.database().toFile().length()
                + directory.log().toFile().length();
        if (fileBytes > usedBytes() + 2L * SPARE_PAGES * SpoolFormat.PAGE_BYTES) {
            sql.number("PRAGMA wal_checkpoint(TRUNCATE)");
        }
        return true;
    }

    /** Lets the log begin anew, so that the next commit needs no more of a full disk. */
    void foldLog() {
        try {
            sql.number("PRAGMA wal_checkpoint(RESTART)");
            measure();
        } catch (SpoolException e) {
            LOG.debug("The log stays as it is", e);
        }
    }

    @Override
    public void close() {
        sql.close();
    }
}
