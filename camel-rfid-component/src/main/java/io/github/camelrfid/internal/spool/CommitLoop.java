package io.github.camelrfid.internal.spool;

import io.github.camelrfid.internal.spool.storage.JournalTables;
import io.github.camelrfid.internal.spool.storage.SpoolDirectory;
import io.github.camelrfid.internal.spool.storage.SpoolException;
import io.github.camelrfid.internal.spool.storage.SpoolWriter;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The thread that writes: whatever has come during one commit goes into the next. It never runs a route. */
final class CommitLoop implements Runnable {
    private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long RETRY_MILLIS = 250;
    private static final int TYPICAL_READ_BYTES = 64;

    private final SpoolDirectory directory;
    private final SpoolWriter writer;
    private final JournalTables journal;
    private final WriteBuffer writeBuffer;
    private final SpoolFaultState faults;
    private final Runnable onProgress;
    private @Nullable SpoolException failure;
    private boolean vacuumed;
    private boolean closed;

    /** It runs {@code progress} whenever there may be new events on disk, or room for more. */
    CommitLoop(
            SpoolDirectory directory,
            SpoolWriter writer,
            JournalTables journal,
            WriteBuffer writeBuffer,
            SpoolFaultState faults,
            Runnable progress) {
        this.directory = directory;
        this.writer = writer;
        this.journal = journal;
        this.writeBuffer = writeBuffer;
        this.faults = faults;
        this.onProgress = progress;
    }

    @Override
    public void run() {
        try {
            for (long rest = 0; writeBuffer.awaitWork(rest); ) {
                rest = commitNextBatch();
                onProgress.run();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Tells how long it may rest if nothing comes. */
    private synchronized long commitNextBatch() throws InterruptedException {
        if (closed) {
            return 0;
        }
        SpoolException missing = faults.checkFiles(writer.depth());
        SpoolException lack = missing != null ? missing : checkSpace();
        long room = Math.min(directory.walLimitBytes / 4, directory.maxBytes - writer.usedBytes());
        WriteBuffer.Batch batch = writeBuffer.nextBatch(lack == null ? Math.max(1, room / TYPICAL_READ_BYTES) : 0);
        boolean succeeded = write(batch);
        if (!succeeded && !batch.events().isEmpty() && !batch.deletes().isEmpty()) {
            // Removals alone may still fit, and they make room.
            SpoolException first = failure;
            write(writeBuffer.nextBatch(0));
            failure = first;
        }
        missing = faults.missingFile();
        SpoolException obstacle = missing != null ? missing : failure == null ? checkSpace() : failure;
        faults.setWriteFault(obstacle);
        writeBuffer.setWriteError(obstacle == null ? null : obstacle.getMessage());
        if (!succeeded) {
            awaitRetry();
            return 0;
        }
        return batch.isEmpty() && !vacuumed ? 0 : IDLE_NANOS;
    }

    @SuppressWarnings("WaitNotInLoop") // To wake early does no harm.
    private void awaitRetry() throws InterruptedException {
        wait(RETRY_MILLIS);
    }

    /** With nothing to write, it gives space back. */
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
                // The check follows the commit, so no record leaves a reader for a file that was already deleted.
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

    /** Reads the journal on the caller's thread, between commits. */
    synchronized <T> T readJournal(Function<JournalTables, T> query) {
        requireUsable();
        return query.apply(journal);
    }

    /** Runs one statement on the caller's thread, between commits. A full spool allows it, or no event could complete. */
    synchronized void writeJournal(Consumer<JournalTables> statement) {
        requireUsable();
        statement.accept(journal);
        vacuumed = false;
    }

    private void requireUsable() {
        SpoolException damage = faults.damage();
        if (damage != null) {
            throw new SpoolException(directory.path, "is damaged and cannot record changes, so none is sent");
        }
        if (closed) {
            throw new SpoolException(
                    directory.path,
                    "is closed and cannot record changes, so none is sent. The next start retries the event");
        }
    }

    private @Nullable SpoolException checkSpace() {
        if (writer.usedBytes() >= directory.maxBytes) {
            return new SpoolException(
                    directory.path,
                    "is full, and takes no events until the route has completed some. Mend the route, send events that"
                            + " always fail to a dead letter channel, or raise spoolMaxMegabytes");
        }
        return directory.hasSpaceForEvents()
                ? null
                : new SpoolException(directory.path, "takes no events, as its disk is full. Free some space");
    }

    /** Writes what is left, even past the limit: it is little, and would be lost. */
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
