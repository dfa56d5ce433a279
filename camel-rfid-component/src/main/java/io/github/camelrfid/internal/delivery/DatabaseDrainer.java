package io.github.camelrfid.internal.delivery;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.concurrent.Backoff;
import io.github.camelrfid.internal.delivery.buffer.DatabaseEventSink;
import io.github.camelrfid.internal.delivery.buffer.EventBuffer;
import io.github.camelrfid.internal.delivery.filter.ReadFilter;
import io.github.camelrfid.internal.delivery.journal.DatabaseEvent;
import io.github.camelrfid.internal.delivery.journal.UnremovedRecords;
import io.github.camelrfid.internal.reader.ReaderHandle;
import io.github.camelrfid.internal.reader.TagDatabase;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Empties a reader's tag database, at least once: reads records, secures their events, then removes that many. A removed
 * record that was not among them is secured too, so the order in which the reader keeps them does not matter.
 */
public final class DatabaseDrainer {
    /** At 19200 baud, so many take two seconds. */
    public static final int MAX_BATCH_SIZE = 100;

    private static final int MIN_BATCH_SIZE = 5;

    private final ReaderHandle<?> reader;
    private final TagDatabase database;
    private final ReadFilter filter;
    private final EventEmitter emitter;
    private final EventBuffer buffer;
    private final DatabaseEventSink sink;
    private final UnremovedRecords unremoved;
    private final ReaderFaultState faults;
    private final Deque<DatabaseBatch> batches = new ConcurrentLinkedDeque<>();
    private final AtomicLong backlog = new AtomicLong();
    private int batchSize = MAX_BATCH_SIZE;
    private boolean mayHaveMoreRecords;
    private boolean lastCommandWasRemove;
    private int failures;
    private long retryAtNanos = System.nanoTime();

    DatabaseDrainer(
            ReaderHandle<?> reader,
            ReadFilter filter,
            EventEmitter emitter,
            EventBuffer buffer,
            ReaderFaultState faults) {
        this.reader = reader;
        this.database = reader.driver().database();
        this.filter = filter;
        this.emitter = emitter;
        this.buffer = buffer;
        this.sink = buffer.databaseSink(reader.name(), reader.session().linkKey());
        this.unremoved = sink.unremoved();
        this.faults = faults;
    }

    long backlog() {
        return backlog.get();
    }

    /** False while it backs off. */
    boolean isDue() {
        return System.nanoTime() - retryAtNanos >= 0;
    }

    /** Goes on until the database is empty or an exchange fails, and tells how many events became safe. */
    int drain(BooleanSupplier cancelled) throws InterruptedException {

        long secured = 0;
        mayHaveMoreRecords = true;
        while (!cancelled.getAsBoolean() && (mayHaveMoreRecords || !batches.isEmpty())) {
            if (batches.isEmpty() && buffer.isFull()) {
                backOff(cancelled);
                break;
            }
            DatabaseBatch batch = batches.isEmpty() ? readBatch(cancelled) : batches.getFirst();
            int safe = batch.unacknowledged().isEmpty() ? 0 : sink.deliverOrPersist(batch.unacknowledged(), cancelled);
            batch.acknowledge(safe);
            secured += safe;

            boolean done = batch.unacknowledged().isEmpty();
            failures = safe > 0 || done ? 0 : failures;
            if (done) {
                batches.remove(batch);
            }
            remove(batch, cancelled);
            if (!done) {
                backOff(cancelled);
                break;
            }
        }
        sink.saveUnremoved();
        return (int) Math.min(secured, Integer.MAX_VALUE);
    }

    /** Reading and removing have one code. A count between them keeps a doubled reply from answering the other. */
    private DatabaseBatch readBatch(BooleanSupplier cancelled) {
        return reader.runPoll(cancelled, channel -> {
            long startNanos = System.nanoTime();
            if (lastCommandWasRemove) {
                backlog.set(database.count(channel));
                lastCommandWasRemove = false;
            }
            int asked = batchSize;
            // On a noisy line a short reply gets through where a long one never does.
            batchSize = Math.max(MIN_BATCH_SIZE, asked / 2);
            List<TagDatabase.StoredRecord> peeked = database.peek(channel, asked);
            batchSize = Math.min(MAX_BATCH_SIZE, asked + MIN_BATCH_SIZE);
            backlog.set(peeked.isEmpty() ? 0 : database.count(channel));
            List<UnremovedRecords.Entry> entries =
                    unremoved.match(readsOf(peeked), peeked.size() < asked && backlog.get() <= peeked.size());
            List<TagDatabase.StoredRecord> records = peeked.subList(0, entries.size());
            mayHaveMoreRecords = peeked.size() >= asked || records.size() < peeked.size();
            DatabaseBatch batch = new DatabaseBatch(
                    eventsOf(records, entries, startNanos, mayHaveMoreRecords),
                    records,
                    reader.session().generation());
            batches.addLast(batch);
            faults.clear();
            return batch;
        });
    }

    private static List<@Nullable TagRead> readsOf(List<TagDatabase.StoredRecord> records) {
        List<@Nullable TagRead> reads = new ArrayList<>(records.size());
        records.forEach(record -> reads.add(record.read()));
        return reads;
    }

    /** Each record has its entry at the same index. */
    private List<DatabaseEvent> eventsOf(
            List<TagDatabase.StoredRecord> records,
            List<UnremovedRecords.Entry> entries,
            long startNanos,
            boolean backlog) {
        long endNanos = System.nanoTime();
        Instant end = ReadPipeline.now();
        List<TagRead> reads = records.stream()
                .map(TagDatabase.StoredRecord::read)
                .filter(Objects::nonNull)
                .toList();
        List<RfidEvent> events = new ArrayList<>();
        emitter.onPoll(
                new PollResult(
                        filter.toEvents(reads, end),
                        end,
                        startNanos,
                        endNanos,
                        reads.size() == records.size(),
                        backlog),
                events::addAll);
        IdentityHashMap<TagRead, UnremovedRecords.Entry> byRead = new IdentityHashMap<>();
        for (int i = 0; i < records.size(); i++) {
            byRead.put(records.get(i).read(), entries.get(i));
        }
        List<DatabaseEvent> traced = new ArrayList<>(events.size());
        for (RfidEvent event : events) {
            List<UnremovedRecords.Entry> sources = entries;
            if (event instanceof TagEvent tag) {
                UnremovedRecords.Entry source = tag.type() == EventType.DEPARTED ? null : byRead.get(tag.read());
                sources = source == null ? List.of() : List.of(source);
            }
            traced.add(new DatabaseEvent(event, sources, unremoved.journalFor(sources)));
        }
        return traced;
    }

    private void remove(DatabaseBatch batch, BooleanSupplier cancelled) {
        List<TagDatabase.StoredRecord> expected =
                batch.takeRemovable(reader.session().generation());
        if (expected.isEmpty()) {
            return;
        }
        long startNanos = System.nanoTime();
        List<TagDatabase.StoredRecord> removed;
        lastCommandWasRemove = true;
        try {
            removed = reader.runPoll(cancelled, channel -> database.remove(channel, expected.size()));
        } catch (RfidException e) {
            batch.forgetRecords();
            throw e;
        }
        backlog.updateAndGet(before -> Math.max(0, before - removed.size()));
        List<TagDatabase.StoredRecord> strays = without(expected, removed);
        unremoved.remove(readsOf(strays.isEmpty() ? removed : without(strays, removed)));
        if (!strays.isEmpty()) {
            batches.addFirst(new DatabaseBatch(
                    eventsOf(strays, unremoved.remove(readsOf(strays)), startNanos, true),
                    List.of(),
                    reader.session().generation()));
        }
    }

    /** As multisets: a tag that lies still makes equal records. */
    private static List<TagDatabase.StoredRecord> without(
            List<TagDatabase.StoredRecord> expected, List<TagDatabase.StoredRecord> removed) {
        Map<ByteBuffer, Integer> unmatched = new HashMap<>();
        expected.forEach(record -> unmatched.merge(record.bytes(), 1, Integer::sum));
        List<TagDatabase.StoredRecord> strays = new ArrayList<>();
        for (TagDatabase.StoredRecord record : removed) {
            if (unmatched.merge(record.bytes(), -1, Integer::sum) < 0) {
                strays.add(record);
            }
        }
        return strays;
    }

    /** The backlog grows while the route fails or the outbox is full, and should be seen to. */
    private void backOff(BooleanSupplier cancelled) {
        emitter.onReadingInterrupted();
        retryAtNanos = System.nanoTime() + Backoff.delayAfter(++failures + 1).toNanos();
        if (!cancelled.getAsBoolean()) {
            backlog.set(reader.runPoll(cancelled, database::count));
        }
    }

    /** Gives the outbox the events that the reader cannot give again, to hand over or to report. */
    void close() {
        batches.forEach(batch -> sink.add(batch.unrecoverableEvents()));
        batches.clear();
    }
}
