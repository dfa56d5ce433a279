package io.github.camelrfid.internal.spool;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The thread that writes: whatever has come during one commit goes into the next. It never runs a route. */
final class Committer implements Runnable {
    private static final long REST_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long RETRY_MILLIS = 250;
    private static final int USUAL_READ_BYTES = 64;

    private final SpoolDirectory directory;
    private final EventTable table;
    private final Inlet inlet;
    private final Trouble trouble;
    private final Runnable progress;
    private @Nullable SpoolException failure;
    private boolean tidy;
    private boolean closed;

    /** It runs {@code progress} whenever there may be new events on disk, or room for more. */
    Committer(SpoolDirectory directory, EventTable table, Inlet inlet, Trouble trouble, Runnable progress) {
        this.directory = directory;
        this.table = table;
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
        SpoolException lack = lackOfRoom();
        long room = Math.min(directory.logBytes / 4, directory.maxBytes - table.usedBytes());
        Inlet.Batch batch = inlet.take(lack == null ? Math.max(1, room / USUAL_READ_BYTES) : 0);
        boolean succeeded = write(batch);
        if (!succeeded && !batch.events().isEmpty() && !batch.done().isEmpty()) {
            // Removals alone may still fit, and they make room.
            SpoolException first = failure;
            write(inlet.take(0));
            failure = first;
        }
        SpoolException obstacle = failure == null ? lackOfRoom() : failure;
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
                table.commit(batch.events(), batch.done());
                inlet.committed(batch);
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
