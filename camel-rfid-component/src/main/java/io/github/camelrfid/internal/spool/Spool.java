package io.github.camelrfid.internal.spool;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.delivery.buffer.DatabaseEventSink;
import io.github.camelrfid.internal.delivery.buffer.DroppedEventReporter;
import io.github.camelrfid.internal.delivery.buffer.EventBuffer;
import io.github.camelrfid.internal.delivery.buffer.EventDispatcher;
import io.github.camelrfid.internal.delivery.buffer.QueueLimits;
import io.github.camelrfid.internal.delivery.journal.DatabaseEvent;
import io.github.camelrfid.internal.delivery.journal.LateRecordMatcher;
import io.github.camelrfid.internal.spool.scheduling.DeliveryScheduler;
import io.github.camelrfid.internal.spool.storage.DatabaseRecordState;
import io.github.camelrfid.internal.spool.storage.EventDeserializer;
import io.github.camelrfid.internal.spool.storage.JournalTables;
import io.github.camelrfid.internal.spool.storage.SpoolDirectory;
import io.github.camelrfid.internal.spool.storage.SpoolException;
import io.github.camelrfid.internal.spool.storage.SpoolFormat;
import io.github.camelrfid.internal.spool.storage.SpoolReader;
import io.github.camelrfid.internal.spool.storage.SpoolSpec;
import io.github.camelrfid.internal.spool.storage.SpoolWriter;
import io.github.camelrfid.internal.spool.storage.StoredEvent;
import io.github.camelrfid.internal.text.TextUtils;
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
 * An outbox on disk. An event passes the {@link WriteBuffer} to the {@link CommitLoop}, and the {@link DeliveryLoop} reads it back, so
 * no exchange starts for an event that a crash could still take.
 */
public final class Spool implements EventBuffer {
    private static final Logger LOG = LoggerFactory.getLogger(Spool.class);

    private final SpoolDirectory directory;
    private final SpoolWriter writer;
    private final SpoolReader reader;
    private final EventDispatcher dispatcher;
    private final DroppedEventReporter drops;
    private final WriteBuffer writeBuffer;
    private final SpoolFaultState faults;
    private final @Nullable IntegrityCheck integrityCheck;
    private final CommitLoop commitLoop;
    private final DeliveryLoop deliveryLoop;
    private final Map<String, long[]> unremovedAtStart;
    private final Map<String, DatabaseEventSink> databaseSinks = new ConcurrentHashMap<>();
    private final LateRecordMatcher lateRecords = new LateRecordMatcher();
    private final AtomicBoolean seenFull = new AtomicBoolean();
    private final AtomicBoolean closed = new AtomicBoolean();

    private Spool(
            SpoolDirectory directory,
            SpoolWriter writer,
            boolean sound,
            QueueLimits limits,
            Executor workers,
            EventDispatcher dispatcher,
            DroppedEventReporter drops) {
        this.directory = directory;
        this.writer = writer;
        this.dispatcher = dispatcher;
        this.drops = drops;
        this.reader = new SpoolReader(directory);
        this.writeBuffer = new WriteBuffer(limits, drops);
        this.faults = new SpoolFaultState(directory, dispatcher, workers);
        IntegrityCheck check = null;
        JournalTables journal;
        try {
            // The audit begins first, so that an upgrade stays in the log until spool.db has passed.
            check = sound ? null : new IntegrityCheck(directory, faults, workers);
            journal = writer.openJournal();
            this.unremovedAtStart = journal.loadUnremoved();
            directory.watchFiles();
        } catch (RuntimeException e) {
            if (check != null) {
                check.close();
            }
            reader.close();
            throw e;
        }
        this.integrityCheck = check;
        this.commitLoop = new CommitLoop(directory, writer, journal, writeBuffer, faults, this::onCommitProgress);
        this.deliveryLoop = new DeliveryLoop(
                directory,
                writer,
                writeBuffer,
                commitLoop,
                dispatcher,
                faults,
                limits.maxInFlight(),
                () -> new DeliveryScheduler(directory, reader, limits.maxInFlight(), DeliveryScheduler.MAX_HEAP_BYTES));
    }

    /**
     * Opens or makes the spool, and starts to deliver its backlog.
     *
     * @throws IllegalStateException naming the spool, if it is in use, damaged, too new or out of reach
     */
    public static Spool open(
            SpoolSpec spec,
            QueueLimits limits,
            Executor workers,
            EventDispatcher dispatcher,
            DroppedEventReporter drops) {
        return open(SpoolDirectory.lock(spec, SpoolDirectory::usableBytes), limits, workers, dispatcher, drops);
    }

    static Spool open(
            SpoolDirectory directory,
            QueueLimits limits,
            Executor workers,
            EventDispatcher dispatcher,
            DroppedEventReporter drops) {
        SpoolWriter writer = null;
        Spool spool;
        try {
            boolean sound = SpoolFormat.prepare(directory);
            directory.delete(directory.overflowIndex());
            writer = new SpoolWriter(directory);
            spool = new Spool(directory, writer, sound, limits, workers, dispatcher, drops);
        } catch (RuntimeException | LinkageError e) {
            if (writer != null) {
                writer.close();
            }
            directory.close();
            throw e;
        }
        if (writer.depth() > 0) {
            LOG.info("The spool {} has {} events to deliver", directory.path, writer.depth());
        }
        workers.execute(spool.commitLoop);
        workers.execute(spool.deliveryLoop);
        return spool;
    }

    private void onCommitProgress() {
        deliveryLoop.wake();
        if (integrityCheck != null) {
            integrityCheck.startAfterFirstWrite();
        }
        if (!writeBuffer.isFull() && seenFull.getAndSet(false)) {
            dispatcher.onCapacityAvailable();
        }
    }

    @Override
    public void add(List<? extends RfidEvent> events) {
        writeBuffer.add(
                events, lateRecords.hasDatabases() ? stateOfLateRecords(events) : DatabaseRecordState.NONE, true);
    }

    private DatabaseRecordState stateOfLateRecords(List<? extends RfidEvent> events) {
        List<DatabaseEvent> records =
                events.stream().map(lateRecords::match).filter(Objects::nonNull).toList();
        return new DatabaseRecordState(SpoolDatabaseEventSink.readAgain(records), Map.of());
    }

    @Override
    public void addPolled(List<? extends RfidEvent> events) {
        writeBuffer.add(events, DatabaseRecordState.NONE, false);
    }

    @Override
    public DatabaseEventSink databaseSink(String reader, String link) {
        return databaseSinks.computeIfAbsent(reader, name -> {
            DatabaseEventSink database = new SpoolDatabaseEventSink(
                    writeBuffer, commitLoop, name, unremovedAtStart.getOrDefault(name, new long[0]));
            lateRecords.register(database.unremoved());
            return database;
        });
    }

    /** Waits until these events are on disk, and returns how many are: all or none. */
    int persist(List<? extends RfidEvent> events, BooleanSupplier cancelled) throws InterruptedException {
        return writeBuffer.persist(events, DatabaseRecordState.NONE, cancelled) ? events.size() : 0;
    }

    @Override
    public boolean isFull() {
        if (!writeBuffer.isFull()) {
            return false;
        }
        seenFull.set(true);
        // Room that came between those two lines has told nobody.
        return writeBuffer.isFull();
    }

    @Override
    public long depth() {
        return writeBuffer.queuedReads();
    }

    @Override
    public Optional<SpoolStats> spoolStats() {
        SpoolException fault = faults.current();
        return Optional.of(
                new SpoolStats(writer.depth(), writer.usedBytes(), fault == null ? null : fault.getMessage()));
    }

    /** The backlog is safe where it is, so a stop does not wait for it. */
    @Override
    public int pendingExchanges() {
        return deliveryLoop.inFlight();
    }

    @Override
    public void pause() {
        deliveryLoop.setPaused(true);
    }

    @Override
    public void resume() {
        deliveryLoop.setPaused(false);
    }

    @Override
    public void close(Duration grace) {
        if (closed.getAndSet(true)) {
            return;
        }
        try (directory) {
            deliveryLoop.close(grace);
            commitLoop.close();
            if (integrityCheck != null) {
                integrityCheck.close();
            }
            if (directory.hasLostEventFiles()) {
                dropBacklog();
            }
            // The last connection folds the log into the database, if it is the one that may write.
            if (faults.damage() == null) {
                reader.close();
            }
            writer.close();
            reader.close();
        }
        drops.close();
    }

    /** Reports the events that exist only in files that the next start will not find. */
    private void dropBacklog() {
        String why = "the files of the spool " + TextUtils.printable(directory.path.toString())
                + " were deleted, moved or replaced while it held them";
        try {
            for (List<StoredEvent> page = reader.readPageAfter(0);
                    !page.isEmpty();
                    page = reader.readPageAfter(page.get(page.size() - 1).seq)) {
                page.forEach(event -> drops.add(EventDeserializer.event(event.body), why));
            }
        } catch (SpoolException e) {
            LOG.error("Up to {} events are lost, as {}", writer.depth(), why, e);
        }
    }
}
