package io.github.camelrfid.internal.spool;

import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.internal.delivery.buffer.DatabaseEventSink;
import io.github.camelrfid.internal.delivery.journal.FetchedDatabaseReadTracker;
import io.github.camelrfid.internal.delivery.journal.ReaderDatabaseEvent;
import io.github.camelrfid.internal.spool.storage.DatabaseDuplicateState;
import io.github.camelrfid.internal.spool.storage.SpoolException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes the events of {@code source=database} to the spool. Each commit also records which of the fetched reads may
 * still be in the reader's memory. If the reader returns one of these reads again, even after a crash, its event is
 * marked as a duplicate. The route then does not repeat commands, such as tag writes, that it has sent for that read.
 */
final class SpoolDatabaseEventSink implements DatabaseEventSink {
    private static final Logger LOG = LoggerFactory.getLogger(SpoolDatabaseEventSink.class);

    private final WriteBuffer writeBuffer;
    private final CommitLoop commitLoop;
    private final FetchedDatabaseReadTracker unremoved;
    private long[] saved;

    SpoolDatabaseEventSink(WriteBuffer writeBuffer, CommitLoop commitLoop, String reader, long[] saved) {
        this.writeBuffer = writeBuffer;
        this.commitLoop = commitLoop;
        this.unremoved = new FetchedDatabaseReadTracker(reader, saved);
        this.saved = saved;
    }

    @Override
    public FetchedDatabaseReadTracker unremoved() {
        return unremoved;
    }

    @Override
    public int deliverOrPersist(List<ReaderDatabaseEvent> events, BooleanSupplier cancelled)
            throws InterruptedException {
        List<FetchedDatabaseReadTracker.Entry> records = recordsOf(events);
        long[] fingerprints = unremoved.spooledFingerprints(records);
        DatabaseDuplicateState recordState =
                new DatabaseDuplicateState(readAgain(events), Map.of(unremoved.reader(), fingerprints));
        if (!writeBuffer.persist(eventsOf(events), recordState, cancelled)) {
            return 0;
        }
        records.forEach(FetchedDatabaseReadTracker.Entry::markSpooled);
        saved = fingerprints;
        return events.size();
    }

    @Override
    public void add(List<ReaderDatabaseEvent> events) {
        if (events.isEmpty()) {
            // Leave the field 'saved' unchanged. It must match what is stored in the spool, and an empty list causes no
            // write to the spool.
            return;
        }
        List<FetchedDatabaseReadTracker.Entry> records = recordsOf(events);
        saved = unremoved.spooledFingerprints(records);
        writeBuffer.add(
                eventsOf(events),
                new DatabaseDuplicateState(readAgain(events), Map.of(unremoved.reader(), saved)),
                false);
        records.forEach(FetchedDatabaseReadTracker.Entry::markSpooled);
    }

    @Override
    public void saveUnremoved() {
        long[] fingerprints = unremoved.spooledFingerprints(List.of());
        if (Arrays.equals(fingerprints, saved)) {
            return;
        }
        try {
            commitLoop.writeJournal(table -> table.saveUnremoved(unremoved.reader(), fingerprints));
            saved = fingerprints;
        } catch (SpoolException e) {
            LOG.debug("Cannot store which records reader {} has removed. The next poll retries", unremoved.reader(), e);
        }
    }

    private static List<RfidEvent> eventsOf(List<ReaderDatabaseEvent> events) {
        return events.stream().map(ReaderDatabaseEvent::event).toList();
    }

    private static List<FetchedDatabaseReadTracker.Entry> recordsOf(List<ReaderDatabaseEvent> events) {
        return events.stream().flatMap(event -> event.records().stream()).toList();
    }

    static Set<RfidEvent> readAgain(List<ReaderDatabaseEvent> events) {
        return events.stream()
                .filter(ReaderDatabaseEvent::isSpooled)
                .map(ReaderDatabaseEvent::event)
                .collect(Collectors.toSet());
    }
}
