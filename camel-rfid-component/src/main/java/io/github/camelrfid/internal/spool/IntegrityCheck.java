package io.github.camelrfid.internal.spool;

import io.github.camelrfid.internal.spool.storage.SpoolDirectory;
import io.github.camelrfid.internal.spool.storage.SpoolException;
import io.github.camelrfid.internal.spool.storage.SpoolFormat;
import io.github.camelrfid.internal.spool.storage.SqliteConnection;
import java.util.concurrent.Executor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks a spool that was too large to check at its start, while that runs. SQLite folds no commit into the database under a
 * reader who began before it, so the file stays as it was until it has passed.
 */
final class IntegrityCheck implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(IntegrityCheck.class);

    /** The log grows meanwhile. At this many times its usual length the audit ends, and leaves the rest to delivery. */
    private static final int MAX_WAL_GROWTH_FACTOR = 16;

    private final SpoolDirectory directory;
    private final SpoolFaultState faults;
    private final Executor workers;
    private final SqliteConnection sql;
    private boolean started;
    private volatile boolean closed;

    /** Before the first commit. */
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

    /** Until something is written nothing is at risk, and the start has the disk to itself. For one thread. */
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
            LOG.debug("The spool {} is checked only as it is delivered", directory.path, e);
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
