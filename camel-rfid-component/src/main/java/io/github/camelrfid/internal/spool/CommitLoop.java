package io.github.camelrfid.internal.spool;

import io.github.camelrfid.internal.spool.storage.JournalTables;
import io.github.camelrfid.internal.spool.storage.SpoolDirectory;
import io.github.camelrfid.internal.spool.storage.SpoolException;
import io.github.camelrfid.internal.spool.storage.SpoolWriter;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The spool's writer thread. It commits the contents of the {@link WriteBuffer} in batches: everything that arrives
 * during one commit goes into the next. It never runs a route.
 */
final class CommitLoop implements Runnable {
    private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long RETRY_MILLIS = 250;
    private static final int TYPICAL_READ_BYTES = 64;

    /**
     * After this many failed commits in a row, the spool of an {@code rfid-spool} endpoint drops the waiting events, so
     * that it does not block the routes that write to it.
     */
    private static final int MAX_FAILED_COMMITS = 4;

    private final SpoolDirectory directory;
    private final SpoolWriter writer;
    private final JournalTables journal;
    private final WriteBuffer writeBuffer;
    private final SpoolFaultState faults;
    private final Runnable onProgress;
    private volatile long maxBytes;
    private volatile boolean rejectsWhenFull;
    private @Nullable SpoolException failure;
    private int failedCommits;
    private boolean vacuumed;
    private boolean closed;

    /**
     * Creates the loop. It calls {@code onProgress} whenever there may be new events on disk or space for more events.
     */
    CommitLoop(
            SpoolDirectory directory,
            SpoolWriter writer,
            JournalTables journal,
            WriteBuffer writeBuffer,
            SpoolFaultState faults,
            Runnable onProgress) {
        this.directory = directory;
        this.writer = writer;
        this.journal = journal;
        this.writeBuffer = writeBuffer;
        this.faults = faults;
        this.onProgress = onProgress;
        this.maxBytes = directory.maxBytes;
    }

    /**
     * Sets the spool's size limit. From now on, new events are discarded while the spool is full or cannot be written.
     * By default, they wait in memory instead.
     */
    void rejectBeyond(long limitBytes) {
        maxBytes = limitBytes;
        rejectsWhenFull = true;
    }

    @Override
    public void run() {
        try {
            for (long idleNanos = 0; writeBuffer.awaitWork(idleNanos); ) {
                idleNanos = commitNextBatch();
                onProgress.run();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Commits one batch, and returns how many nanoseconds the loop may wait if no new work arrives. */
    private synchronized long commitNextBatch() throws InterruptedException {
        if (closed) {
            return 0;
        }
        SpoolException missing = faults.checkFiles(writer.depth());
        SpoolException blocker = missing != null ? missing : checkSpace();
        long availableBytes = Math.min(directory.walLimitBytes / 4, maxBytes - writer.usedBytes());
        WriteBuffer.Batch batch =
                writeBuffer.nextBatch(blocker == null ? Math.max(1, availableBytes / TYPICAL_READ_BYTES) : 0);
        boolean succeeded = write(batch);
        if (!succeeded && !batch.events().isEmpty() && !batch.deletes().isEmpty()) {
            // A commit that both added new events and deleted delivered events has failed, perhaps because the disk is
            // full. Try the deletions alone: they may still succeed, and they free space.
            SpoolException first = failure;
            write(writeBuffer.nextBatch(0));
            failure = first;
        }
        missing = faults.missingFile();
        SpoolException fault = missing != null ? missing : failure == null ? checkSpace() : failure;
        faults.setWriteFault(fault);
        writeBuffer.setWriteError(fault == null ? null : fault.getMessage());
        failedCommits = succeeded ? 0 : failedCommits + 1;
        if (rejectsWhenFull) {
            boolean mayBeTemporary = !succeeded && failedCommits < MAX_FAILED_COMMITS;
            writeBuffer.setRejection(fault == null || mayBeTemporary ? null : fault.getMessage());
        }
        if (!succeeded) {
            awaitRetry();
            return 0;
        }
        return batch.isEmpty() && !vacuumed ? 0 : IDLE_NANOS;
    }

    @SuppressWarnings("WaitNotInLoop") // An early wake-up is harmless.
    private void awaitRetry() throws InterruptedException {
        wait(RETRY_MILLIS);
    }

    /** Commits the batch, or releases unused disk space if the batch is empty. Returns true on success. */
    private boolean write(WriteBuffer.Batch batch) {
        try {
            SpoolException damage = faults.damage();
            if (damage != null) {
                throw damage;
            }
            if (batch.isEmpty() && failure == null) {
                vacuumed = vacuumed || writer.vacuum();
            } else {
                writer.commit(batch.events(), batch.recordState(), batch.deletes());
                // Check that the spool's files still exist after the commit. If they were deleted, the events would not
                // survive a restart. A consumer with source=database must then leave the events' reads in the reader's
                // memory.
                writeBuffer.onCommitted(batch, batch.events().isEmpty() || faults.checkFiles(writer.depth()) == null);
                vacuumed = false;
            }
            failure = null;
            return true;
        } catch (RuntimeException | OutOfMemoryError e) {
            writeBuffer.onCommitFailed();
            failure = SpoolException.of(directory.path, e);
            if (failure.isDamage()) {
                faults.setWriteFault(failure);
            } else {
                writer.checkpoint();
            }
            return false;
        }
    }

    /**
     * Runs a query on the journal tables, which list the tag and reader writes already sent for each event. The query
     * runs on the caller's thread, between commits.
     */
    synchronized <T> T readJournal(Function<JournalTables, T> query) {
        requireUsable();
        return query.apply(journal);
    }

    /**
     * Runs a statement that records a route's tag write in the journal tables. It runs on the caller's thread, between
     * commits.
     *
     * <p>The spool's size limit does not apply. A route cannot write to a tag until the journal has recorded the write.
     * If a full spool refused the record, the route could never complete its event, and the spool would stay full.
     */
    synchronized void writeJournal(Consumer<JournalTables> statement) {
        requireUsable();
        statement.accept(journal);
        vacuumed = false;
    }

    private void requireUsable() {
        SpoolException damage = faults.damage();
        if (damage != null) {
            throw new SpoolException(directory.path, "is damaged and cannot record changes, so no change is sent");
        }
        if (closed) {
            throw new SpoolException(
                    directory.path,
                    "is closed and cannot record changes, so no change is sent. The event is retried at the next start");
        }
    }

    private @Nullable SpoolException checkSpace() {
        if (writer.usedBytes() >= maxBytes) {
            return new SpoolException(
                    directory.path,
                    "is full, and takes no events until the route has completed some. Fix the route, send events that"
                            + " always fail to a dead letter channel, or raise spoolMaxMegabytes");
        }
        return directory.hasSpaceForEvents()
                ? null
                : new SpoolException(directory.path, "takes no events because its disk is full. Free some space");
    }

    /**
     * Stops the loop and commits the events that are still in memory. The spool's size limit is ignored, because these
     * events are few and would otherwise be lost.
     */
    synchronized void close() {
        closed = true;
        writeBuffer.close();
        notifyAll();
        WriteBuffer.Batch batch = writeBuffer.nextBatch(Long.MAX_VALUE);
        while (!batch.isEmpty() && write(batch)) {
            batch = writeBuffer.nextBatch(Long.MAX_VALUE);
        }
        if (failure != null) {
            writeBuffer.setWriteError(failure.getMessage());
        }
        writeBuffer.dropUnwritten();
    }
}
