package io.github.camelrfid.internal.spool;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.delivery.Drops;
import io.github.camelrfid.internal.delivery.Outbox;
import io.github.camelrfid.internal.delivery.Outlet;
import io.github.camelrfid.internal.delivery.QueueLimits;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An outbox on disk. An event passes the {@link Inlet} to the {@link Committer}, and the {@link Dispatcher} reads it back, so
 * no exchange starts for an event that a crash could still take.
 */
public final class Spool implements Outbox {
    private static final Logger LOG = LoggerFactory.getLogger(Spool.class);

    private final SpoolDirectory directory;
    private final EventTable table;
    private final EventRows rows;
    private final Outlet outlet;
    private final Drops drops;
    private final Inlet inlet;
    private final Trouble trouble;
    private final @Nullable Audit audit;
    private final Committer committer;
    private final Dispatcher dispatcher;
    private final AtomicBoolean seenFull = new AtomicBoolean();
    private final AtomicBoolean closed = new AtomicBoolean();

    private Spool(
            SpoolDirectory directory,
            EventTable table,
            boolean sound,
            QueueLimits limits,
            Executor workers,
            Outlet outlet,
            Drops drops) {
        this.directory = directory;
        this.table = table;
        this.outlet = outlet;
        this.drops = drops;
        this.rows = new EventRows(directory);
        this.inlet = new Inlet(limits, drops);
        this.trouble = new Trouble(directory, outlet, workers);
        try {
            this.audit = sound ? null : new Audit(directory, trouble, workers);
        } catch (RuntimeException e) {
            rows.close();
            throw e;
        }
        this.committer = new Committer(directory, table, inlet, trouble, this::progressed);
        this.dispatcher = new Dispatcher(
                directory,
                table,
                inlet,
                outlet,
                trouble,
                limits.maxInFlight(),
                () -> new Schedule(directory, rows, limits.maxInFlight(), Schedule.HEAP_BYTES));
    }

    /**
     * Opens or makes the spool, and starts to deliver its backlog.
     *
     * @throws IllegalStateException naming the spool, if it is in use, damaged, too new or out of reach
     */
    public static Spool open(SpoolSpec spec, QueueLimits limits, Executor workers, Outlet outlet, Drops drops) {
        return open(SpoolDirectory.lock(spec, SpoolDirectory::usableBytes), limits, workers, outlet, drops);
    }

    static Spool open(SpoolDirectory directory, QueueLimits limits, Executor workers, Outlet outlet, Drops drops) {
        EventTable table = null;
        Spool spool;
        try {
            boolean sound = SpoolFormat.prepare(directory);
            directory.delete(directory.sidings());
            table = new EventTable(directory);
            spool = new Spool(directory, table, sound, limits, workers, outlet, drops);
        } catch (RuntimeException | LinkageError e) {
            if (table != null) {
                table.close();
            }
            directory.close();
            throw e;
        }
        if (table.depth() > 0) {
            LOG.info("The spool {} has {} events to deliver", directory.path, table.depth());
        }
        workers.execute(spool.committer);
        workers.execute(spool.dispatcher);
        return spool;
    }

    private void progressed() {
        dispatcher.wake();
        if (audit != null) {
            audit.beginOnceWritten();
        }
        if (!inlet.full() && seenFull.getAndSet(false)) {
            outlet.room();
        }
    }

    @Override
    public void add(List<? extends RfidEvent> events) {
        inlet.add(events, true);
    }

    @Override
    public void addPolled(List<? extends RfidEvent> events) {
        inlet.add(events, false);
    }

    @Override
    public int secure(List<? extends RfidEvent> events, BooleanSupplier cancelled) throws InterruptedException {
        return inlet.secure(events, cancelled) ? events.size() : 0;
    }

    @Override
    public boolean full() {
        if (!inlet.full()) {
            return false;
        }
        seenFull.set(true);
        // Room that came between those two lines has told nobody.
        return inlet.full();
    }

    @Override
    public long depth() {
        return inlet.weight();
    }

    @Override
    public Optional<Stored> stored() {
        SpoolException fault = trouble.standing();
        return Optional.of(new Stored(table.depth(), table.usedBytes(), fault == null ? null : fault.getMessage()));
    }

    /** The backlog is safe where it is, so a stop does not wait for it. */
    @Override
    public int pending() {
        return dispatcher.inFlight();
    }

    @Override
    public void pause() {
        dispatcher.pause(true);
    }

    @Override
    public void resume() {
        dispatcher.pause(false);
    }

    @Override
    public void close(Duration grace) {
        if (closed.getAndSet(true)) {
            return;
        }
        try (directory) {
            dispatcher.close(grace);
            committer.close();
            if (audit != null) {
                audit.close();
            }
            // The last connection folds the log into the database, if it is the one that may write.
            if (trouble.damage() == null) {
                rows.close();
            }
            table.close();
            rows.close();
        }
        drops.report();
    }
}
