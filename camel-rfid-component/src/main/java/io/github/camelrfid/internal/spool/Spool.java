package io.github.camelrfid.internal.spool;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.delivery.DatabaseEvent;
import io.github.camelrfid.internal.delivery.DatabaseOutbox;
import io.github.camelrfid.internal.delivery.Drops;
import io.github.camelrfid.internal.delivery.LateRecords;
import io.github.camelrfid.internal.delivery.Outbox;
import io.github.camelrfid.internal.delivery.Outlet;
import io.github.camelrfid.internal.delivery.QueueLimits;
import io.github.camelrfid.internal.text.Texts;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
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
    private final Map<String, long[]> unremovedAtStart;
    private final Map<String, DatabaseOutbox> databases = new ConcurrentHashMap<>();
    private final LateRecords lateRecords = new LateRecords();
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
        Audit check = null;
        JournalTable journal;
        try {
            // The audit begins first, so that an upgrade stays in the log until spool.db has passed.
            check = sound ? null : new Audit(directory, trouble, workers);
            journal = table.openJournal();
            this.unremovedAtStart = journal.loadUnremoved();
            directory.watchFiles();
        } catch (RuntimeException e) {
            if (check != null) {
                check.close();
            }
            rows.close();
            throw e;
        }
        this.audit = check;
        this.committer = new Committer(directory, table, journal, inlet, trouble, this::progressed);
        this.dispatcher = new Dispatcher(
                directory,
                table,
                inlet,
                committer,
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
        inlet.add(events, lateRecords.isWatching() ? notesOnLateRecords(events) : RecordNotes.NONE, true);
    }

    private RecordNotes notesOnLateRecords(List<? extends RfidEvent> events) {
        List<DatabaseEvent> records = events.stream()
                .map(lateRecords::identify)
                .filter(Objects::nonNull)
                .toList();
        return new RecordNotes(SpoolDatabaseOutbox.readAgain(records), Map.of());
    }

    @Override
    public void addPolled(List<? extends RfidEvent> events) {
        inlet.add(events, RecordNotes.NONE, false);
    }

    @Override
    public DatabaseOutbox database(String reader, String link) {
        return databases.computeIfAbsent(reader, name -> {
            DatabaseOutbox database =
                    new SpoolDatabaseOutbox(inlet, committer, name, unremovedAtStart.getOrDefault(name, new long[0]));
            lateRecords.watch(database.unremoved());
            return database;
        });
    }

    /** Waits until these events are on disk, and returns how many are: all or none. */
    int secure(List<? extends RfidEvent> events, BooleanSupplier cancelled) throws InterruptedException {
        return inlet.secure(events, RecordNotes.NONE, cancelled) ? events.size() : 0;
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
            if (directory.hasLostEventFiles()) {
                dropBacklog();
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

    /** Reports the events that exist only in files that the next start will not find. */
    private void dropBacklog() {
        String why = "the files of the spool " + Texts.printable(directory.path.toString())
                + " were deleted, moved or replaced while it held them";
        try {
            for (List<StoredEvent> page = rows.after(0);
                    !page.isEmpty();
                    page = rows.after(page.get(page.size() - 1).seq)) {
                page.forEach(event -> drops.add(BodyReader.event(event.body), why));
            }
        } catch (SpoolException e) {
            LOG.error("Up to {} events are lost, as {}", table.depth(), why, e);
        }
    }
}
