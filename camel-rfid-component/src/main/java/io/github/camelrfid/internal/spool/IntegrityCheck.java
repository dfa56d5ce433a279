package io.github.camelrfid.internal.spool;

import io.github.camelrfid.internal.spool.storage.SpoolDirectory;
import io.github.camelrfid.internal.spool.storage.SpoolException;
import io.github.camelrfid.internal.spool.storage.SpoolFormat;
import io.github.camelrfid.internal.spool.storage.SqliteConnection;
import java.util.concurrent.Executor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the integrity check in the background for a spool that is too large to check at startup. The check keeps a read
 * transaction open, which stops SQLite from checkpointing later commits, so {@code spool.db} is not modified until the
 * check has passed.
 */
final class IntegrityCheck implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(IntegrityCheck.class);

    /**
     * The integrity check is aborted when SQLite's write-ahead log exceeds this multiple of its normal size limit. The
     * log grows during the check, because the check prevents checkpoints. Even after an abort, each event's checksum is
     * verified when the event is delivered.
     */
    private static final int MAX_WAL_GROWTH_FACTOR = 16;

    private final SpoolDirectory directory;
    private final SpoolFaultState faults;
    private final Executor workers;
    private final SqliteConnection sql;
    private boolean started;
    private volatile boolean closed;

    /** Opens the read transaction. Must be called before the spool's first commit. */
    IntegrityCheck(SpoolDirectory directory, SpoolFaultState faults, Executor workers) {
        this.directory = directory;
        this.faults = faults;
        this.workers = workers;
        this.sql = SqliteConnection.openReadOnly(directory.database(), "");
        try {
            sql.executeScript("BEGIN");
            sql.queryLong("PRAGMA user_version");
            sql.abortWhen(this::shouldAbort);
        } catch (RuntimeException e) {
            sql.close();
            throw e;
        }
    }

    /**
     * Starts the check once the spool has written to SQLite's write-ahead log. Until then, a call does nothing: there
     * are no new events that a damaged file could endanger, and the check would only slow down the startup. Call this
     * method from one thread only.
     */
    void startAfterFirstWrite() {
        if (!started && walBytes() > 0) {
            started = true;
            workers.execute(this::check);
        }
    }

    private synchronized void check() {
        try {
            if (!closed) {
                SpoolFormat.checkFully(sql, directory);
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            if (e instanceof SpoolException failure && failure.isDamage()) {
                faults.setReadFault(failure);
                return;
            }
            LOG.debug(
                    "Aborted the integrity check of the spool {}. Its events are verified as they are delivered",
                    directory.path,
                    e);
        }
        sql.close();
    }

    private boolean shouldAbort() {
        return closed || walBytes() > MAX_WAL_GROWTH_FACTOR * directory.walLimitBytes || !directory.hasSpaceForEvents();
    }

    private long walBytes() {
        return directory.wal().toFile().length();
    }

    @Override
    public void close() {
        closed = true;
        synchronized (this) {
            sql.close();
        }
    }
}
