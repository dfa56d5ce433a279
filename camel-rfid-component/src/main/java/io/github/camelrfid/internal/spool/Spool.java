package io.github.camelrfid.internal.spool;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.delivery.buffer.BufferListener;
import io.github.camelrfid.internal.delivery.buffer.DatabaseEventSink;
import io.github.camelrfid.internal.delivery.buffer.DroppedEventReporter;
import io.github.camelrfid.internal.delivery.buffer.EventBuffer;
import io.github.camelrfid.internal.delivery.buffer.EventDispatcher;
import io.github.camelrfid.internal.delivery.buffer.QueueLimits;
import io.github.camelrfid.internal.delivery.journal.DuplicateStoredReadDetector;
import io.github.camelrfid.internal.delivery.journal.ReaderDatabaseEvent;
import io.github.camelrfid.internal.spool.scheduling.DeliveryScheduler;
import io.github.camelrfid.internal.spool.scheduling.DeliverySchedulerSettings;
import io.github.camelrfid.internal.spool.storage.DatabaseDuplicateState;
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
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An {@link EventBuffer} that stores events on disk. New events wait in the {@link WriteBuffer} until the
 * {@link CommitLoop} has written them. The {@link DeliveryLoop} then reads them back, so an exchange only starts for an
 * event that would survive a crash.
 */
public final class Spool implements EventBuffer {
    private static final Logger LOG = LoggerFactory.getLogger(Spool.class);

    private final SpoolDirectory directory;
    private final SpoolWriter writer;
    private final SpoolReader reader;
    private final Executor workers;
    private final BufferListener listener;
    private final DroppedEventReporter drops;
    private final WriteBuffer writeBuffer;
    private final SpoolFaultState faults;
    private final @Nullable IntegrityCheck integrityCheck;
    private final CommitLoop commitLoop;

    private final Map<String, long[]> unremovedAtStart;
    private final Map<String, DatabaseEventSink> databaseSinks = new ConcurrentHashMap<>();
    private final DuplicateStoredReadDetector lateRecords = new DuplicateStoredReadDetector();
    private final AtomicBoolean seenFull = new AtomicBoolean();
    private final AtomicBoolean closed = new AtomicBoolean();
    private volatile @Nullable DeliveryLoop deliveryLoop;

    private Spool(
            SpoolDirectory directory,
            SpoolWriter writer,
            boolean verified,
            QueueLimits limits,
            Executor workers,
            BufferListener listener,
            DroppedEventReporter drops) {
        this.directory = directory;
        this.writer = writer;
        this.workers = workers;
        this.listener = listener;
        this.drops = drops;
        this.reader = new SpoolReader(directory);
        this.writeBuffer = new WriteBuffer(limits, drops);
        this.faults = new SpoolFaultState(directory, listener, workers);
        IntegrityCheck check = null;
        JournalTables journal;
        try {
            // spool.db must not be modified until the integrity check has passed, but openJournal() may upgrade the
            // file's format. So create the check first. It opens a read transaction, and while that is open, SQLite
            // writes the upgrade only to its write-ahead log and not to spool.db.
            check = verified ? null : new IntegrityCheck(directory, faults, workers);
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
    }

    /**
     * Opens or creates the spool, and starts to deliver its backlog.
     *
     * @throws IllegalStateException if the spool is in use, damaged, of a newer format version or not accessible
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
        Spool spool = openWithoutDelivery(directory, limits, workers, dispatcher, drops);
        spool.startDelivery(dispatcher, limits, limits.batch() != null);
        return spool;
    }

    static Spool openWithoutDelivery(
            SpoolDirectory directory,
            QueueLimits limits,
            Executor workers,
            BufferListener listener,
            DroppedEventReporter drops) {
        SpoolWriter writer = null;
        Spool spool;
        try {
            boolean verified = SpoolFormat.prepare(directory);
            directory.delete(directory.overflowIndex());
            writer = new SpoolWriter(directory);
            spool = new Spool(directory, writer, verified, limits, workers, listener, drops);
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
        return spool;
    }

    /**
     * Starts to deliver the stored events. If delivery was started before, {@link #stopDelivery} must be called first.
     */
    void startDelivery(EventDispatcher dispatcher, QueueLimits limits, boolean suspectsOutages) {
        DeliverySchedulerSettings scheduling = DeliverySchedulerSettings.of(limits, suspectsOutages);
        DeliveryLoop loop = new DeliveryLoop(
                directory,
                writer,
                writeBuffer,
                commitLoop,
                dispatcher,
                faults,
                limits,
                () -> new DeliveryScheduler(directory, reader, scheduling));
        deliveryLoop = loop;
        workers.execute(loop);
    }

    /** Waits up to {@code grace} for the exchanges in flight. The spool still accepts events afterwards. */
    void stopDelivery(Duration grace) {
        withDelivery(loop -> loop.close(grace));
        deliveryLoop = null;
    }

    private void withDelivery(Consumer<DeliveryLoop> action) {
        DeliveryLoop loop = deliveryLoop;
        if (loop != null) {
            action.accept(loop);
        }
    }

    private void onCommitProgress() {
        withDelivery(DeliveryLoop::wake);
        if (integrityCheck != null) {
            integrityCheck.startAfterFirstWrite();
        }
        if (!writeBuffer.isFull() && seenFull.getAndSet(false)) {
            listener.onCapacityAvailable();
        }
    }

    @Override
    public void add(List<? extends RfidEvent> events) {
        writeBuffer.add(
                events, lateRecords.hasDatabases() ? stateOfLateRecords(events) : DatabaseDuplicateState.NONE, true);
    }

    private DatabaseDuplicateState stateOfLateRecords(List<? extends RfidEvent> events) {
        List<ReaderDatabaseEvent> records =
                events.stream().map(lateRecords::match).filter(Objects::nonNull).toList();
        return new DatabaseDuplicateState(SpoolDatabaseEventSink.readAgain(records), Map.of());
    }

    @Override
    public void addPolled(List<? extends RfidEvent> events) {
        writeBuffer.add(events, DatabaseDuplicateState.NONE, false);
    }

    @Override
    public void addConfirmed(List<? extends RfidEvent> events, Confirmation confirmation) {
        List<RfidEvent> copy = List.copyOf(events);
        add(copy, new WriteBuffer.WriteListener() {
            @Override
            public void onWritten(boolean durable) {
                copy.forEach(event -> confirmation.done(event, durable));
            }

            @Override
            public void onDiscarded(String reason) {
                onWritten(false);
            }
        });
    }

    void add(List<? extends RfidEvent> events, WriteBuffer.WriteListener writeListener) {
        writeBuffer.add(events, writeListener);
    }

    /**
     * Sets the spool's size limit, and makes the spool discard new events whenever it is full or cannot be written.
     * Without this call, such events wait in memory.
     */
    void rejectBeyond(long maxBytes) {
        commitLoop.rejectBeyond(maxBytes);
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

    /** Waits until the events are on disk, and returns how many were written: all or none. */
    int persist(List<? extends RfidEvent> events, BooleanSupplier cancelled) throws InterruptedException {
        return writeBuffer.persist(events, DatabaseDuplicateState.NONE, cancelled) ? events.size() : 0;
    }

    @Override
    public boolean isFull() {
        if (!writeBuffer.isFull()) {
            return false;
        }
        seenFull.set(true);
        // Check again after setting seenFull, to avoid a race. When the commit thread frees space, it resumes the
        // paused readers only if seenFull is set. If it freed space between the first check and the setting of the
        // flag, nothing would ever resume them.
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

    /** Counts only the exchanges in flight. The backlog is safe on disk, so a stop does not wait for it. */
    @Override
    public int pendingExchanges() {
        DeliveryLoop loop = deliveryLoop;
        return loop == null ? 0 : loop.inFlight();
    }

    @Override
    public void pause() {
        withDelivery(loop -> loop.setPaused(true));
    }

    @Override
    public void resume() {
        withDelivery(loop -> loop.setPaused(false));
    }

    @Override
    public void close(Duration grace) {
        if (closed.getAndSet(true)) {
            return;
        }
        try (directory) {
            stopDelivery(grace);
            commitLoop.close();
            if (integrityCheck != null) {
                integrityCheck.close();
            }
            if (directory.hasLostEventFiles()) {
                dropBacklog();
            }
            // SQLite copies its write-ahead log into the database file when the last connection closes, unless that
            // connection is read-only. A damaged file must not be modified, so in that case close the read-only
            // connection last.
            if (faults.damage() == null) {
                reader.close();
            }
            writer.close();
            reader.close();
        }
        drops.close();
    }

    /**
     * Reports the undelivered events as dropped. The spool's files have been deleted or replaced, so the next start
     * will not find these events.
     */
    private void dropBacklog() {
        String reason = "the files of the spool " + TextUtils.printable(directory.path.toString())
                + " were deleted, moved or replaced before the events were delivered";
        try {
            for (List<StoredEvent> page = reader.readPageAfter(0);
                    !page.isEmpty();
                    page = reader.readPageAfter(page.get(page.size() - 1).seq)) {
                page.forEach(event -> drops.add(EventDeserializer.event(event.body), reason));
            }
        } catch (SpoolException e) {
            LOG.error("Up to {} events are lost because {}", writer.depth(), reason, e);
        }
    }
}
