package io.github.camelrfid.internal.spool;

import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The thread that writes: whatever has come during one commit goes into the next. It never runs a route. */
final class Committer implements Runnable {
    private static final long REST_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long RETRY_MILLIS = 250;
    private static final int USUAL_READ_BYTES = 64;

    private final SpoolDirectory directory;
    private final EventTable table;
    private final JournalTable journal;
    private final Inlet inlet;
    private final Trouble trouble;
    private final Runnable progress;
    private @Nullable SpoolException failure;
    private boolean tidy;
    private boolean closed;

    /** It runs {@code progress} whenever there may be new events on disk, or room for more. */
    Committer(
            SpoolDirectory directory,
            EventTable table,
            JournalTable journal,
            Inlet inlet,
            Trouble trouble,
            Runnable progress) {
        this.directory = directory;
        this.table = table;
        this.journal = journal;
        this.inlet = inlet;
        this.trouble = trouble;
        this.progress = progress;
    }

    @Override
    public void run() {
        try {
            for (long rest = 0; inlet.awaitWork(rest); ) {
                rest = step();
                progress.run();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Tells how long it may rest if nothing comes. */
    private synchronized long step() throws InterruptedException {
        if (closed) {
            return 0;
        }
        SpoolException missing = trouble.checkFiles(table.depth());
        SpoolException lack = missing != null ? missing : lackOfRoom();
        long room = Math.min(directory.logBytes / 4, directory.maxBytes - table.usedBytes());
        Inlet.Batch batch = inlet.take(lack == null ? Math.max(1, room / USUAL_READ_BYTES) : 0);
        boolean succeeded = write(batch);
        if (!succeeded && !batch.events().isEmpty() && !batch.done().isEmpty()) {
            // Removals alone may still fit, and they make room.
            SpoolException first = failure;
            write(inlet.take(0));
            failure = first;
        }
        missing = trouble.missingFile();
        SpoolException obstacle = missing != null ? missing : failure == null ? lackOfRoom() : failure;
        trouble.inWriting(obstacle);
        inlet.obstruct(obstacle == null ? null : obstacle.getMessage());
        if (!succeeded) {
            pause();
            return 0;
        }
        return batch.isEmpty() && !tidy ? 0 : REST_NANOS;
    }

    @SuppressWarnings("WaitNotInLoop") // To wake early does no harm.
    private void pause() throws InterruptedException {
        wait(RETRY_MILLIS);
    }

    /** With nothing to write, it gives space back. */
    private boolean write(Inlet.Batch batch) {
        try {
            SpoolException damage = trouble.damage();
            if (damage != null) {
                throw damage;
            }
            if (batch.isEmpty() && failure == null) {
                tidy = tidy || table.tidy();
            } else {
                table.commit(batch.events(), batch.notes(), batch.done());
                // The check follows the commit, so no record leaves a reader for a file that was already deleted.
                inlet.committed(batch, batch.events().isEmpty() || trouble.checkFiles(table.depth()) == null);
                tidy = false;
            }
            failure = null;
            return true;
        } catch (RuntimeException | OutOfMemoryError e) {
            inlet.failed();
            failure = SpoolException.of(directory.path, e);
            if (failure.isDamage()) {
                trouble.inWriting(failure);
            } else {
                table.foldLog();
            }
            return false;
        }
    }

    /** Reads the journal on the caller's thread, between commits. */
    synchronized <T> T readJournal(Function<JournalTable, T> query) {
        requireUsable();
        return query.apply(journal);
    }

    /** Runs one statement on the caller's thread, between commits. A full spool allows it, or no event could complete. */
    synchronized void writeJournal(Consumer<JournalTable> statement) {
        requireUsable();
        statement.accept(journal);
        tidy = false;
    }

    private void requireUsable() {
        SpoolException damage = trouble.damage();
        if (damage != null) {
            throw new SpoolException(directory.path, "is damaged and cannot record changes, so none is sent");
        }
        if (closed) {
            throw new SpoolException(
                    directory.path,
                    "is closed and cannot record changes, so none is sent. The next start retries the event");
        }
    }

    private @Nullable SpoolException lackOfRoom() {
        if (table.usedBytes() >= directory.maxBytes) {
            return new SpoolException(
                    directory.path,
                    "is full, and takes no events until the route has completed some. Mend the route, send events that"
                            + " always fail to a dead letter channel, or raise spoolMaxMegabytes");
        }
        return directory.hasRoomForEvents()
                ? null
                : new SpoolException(directory.path, "takes no events, as its disk is full. Free some space");
    }

    /** Writes what is left, even past the limit: it is little, and would be lost. */
    synchronized void close() {
        closed = true;
        inlet.close();
        notifyAll();
        Inlet.Batch batch = inlet.take(Long.MAX_VALUE);
        while (!batch.isEmpty() && write(batch)) {
            batch = inlet.take(Long.MAX_VALUE);
        }
        if (failure != null) {
            inlet.obstruct(failure.getMessage());
        }
        inlet.dropRest();
    }
}
