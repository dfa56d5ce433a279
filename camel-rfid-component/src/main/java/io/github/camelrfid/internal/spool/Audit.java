package io.github.camelrfid.internal.spool;

import java.util.concurrent.Executor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks a spool that was too large to check at its start, while that runs. SQLite folds no commit into the database under a
 * reader who began before it, so the file stays as it was until it has passed.
 */
final class Audit implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Audit.class);

    /** The log grows meanwhile. At this many times its usual length the audit ends, and leaves the rest to delivery. */
    private static final int LONGEST_LOG = 16;

    private final SpoolDirectory directory;
    private final Trouble trouble;
    private final Executor workers;
    private final Sql sql;
    private boolean begun;
    private volatile boolean closed;

    /** Before the first commit. */
    Audit(SpoolDirectory directory, Trouble trouble, Executor workers) {
        this.directory = directory;
        this.trouble = trouble;
        this.workers = workers;
        this.sql = Sql.reading(directory.database(), "");
        try {
            sql.script("BEGIN");
            sql.number("PRAGMA user_version");
            sql.abortWhen(this::mustEnd);
        } catch (RuntimeException e) {
            sql.close();
            throw e;
        }
    }

    /** Until something is written nothing is at risk, and the start has the disk to itself. For one thread. */
    void beginOnceWritten() {
        if (!begun && logBytes() > 0) {
            begun = true;
            workers.execute(this::check);
        }
    }

    private synchronized void check() {
        try {
            if (!closed) {
                SpoolFormat.checkWhole(sql, directory);
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            if (e instanceof SpoolException failure && failure.isDamage()) {
                trouble.inReading(failure);
                return;
            }
            LOG.debug("The spool {} is checked only as it is delivered", directory.path, e);
        }
        sql.close();
    }

    private boolean mustEnd() {
        return closed || logBytes() > LONGEST_LOG * directory.logBytes || !directory.hasRoomForEvents();
    }

    private long logBytes() {
        return directory.log().toFile().length();
    }

    @Override
    public void close() {
        closed = true;
        synchronized (this) {
            sql.close();
        }
    }
}
