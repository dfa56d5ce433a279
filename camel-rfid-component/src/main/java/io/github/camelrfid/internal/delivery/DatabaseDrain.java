package io.github.camelrfid.internal.delivery;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.concurrent.Backoff;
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
final class DatabaseDrain {
    /** At 19200 baud, so many take two seconds. */
    static final int BATCH = 100;

    private static final int SMALLEST_BATCH = 5;

    private final ReaderHandle<?> reader;
    private final TagDatabase database;
    private final ReadFilter filter;
    private final Emitter emitter;
    private final Outbox outbox;
    private final DatabaseOutbox databaseOutbox;
    private final UnremovedRecords unremoved;
    private final Faults faults;
    private final Deque<DatabaseBatch> batches = new ConcurrentLinkedDeque<>();
    private final AtomicLong backlog = new AtomicLong();
    private int batchSize = BATCH;
    private boolean more;
    private boolean removedLast;
    private int failures;
    private long retryAt = System.nanoTime();

    DatabaseDrain(ReaderHandle<?> reader, ReadFilter filter, Emitter emitter, Outbox outbox, Faults faults) {
        this.reader = reader;
        this.database = reader.driver().database();
        this.filter = filter;
        this.emitter = emitter;
        this.outbox = outbox;
        this.databaseOutbox = outbox.database(reader.name(), reader.session().linkKey());
        this.unremoved = databaseOutbox.unremoved();
        this.faults = faults;
    }

    long backlog() {
        return backlog.get();
    }

    /** False while it backs off. */
    boolean isDue() {
        return System.nanoTime() - retryAt >= 0;
    }

    /** Goes on until the database is empty or an exchange fails, and tells how many events became safe. */
    int run(BooleanSupplier cancelled) throws InterruptedException {

        long secured = 0;
        more = true;
        while (!cancelled.getAsBoolean() && (more || !batches.isEmpty())) {
            if (batches.isEmpty() && outbox.full()) {
                backOff(cancelled);
                break;
            }
            DatabaseBatch batch = batches.isEmpty() ? peek(cancelled) : batches.getFirst();
            int safe = batch.unsafe().isEmpty() ? 0 : databaseOutbox.secure(batch.unsafe(), cancelled);
            batch.secured(safe);
            secured += safe;

            boolean done = batch.unsafe().isEmpty();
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
        databaseOutbox.saveUnremoved();
        return (int) Math.min(secured, Integer.MAX_VALUE);
    }

    /** Reading and removing have one code. A count between them keeps a doubled reply from answering the other. */
    private DatabaseBatch peek(BooleanSupplier cancelled) {
        return reader.runPoll(cancelled, channel -> {
            long startNanos = System.nanoTime();
            if (removedLast) {
                backlog.set(database.count(channel));
                removedLast = false;
            }
            int asked = batchSize;
            // On a noisy line a short reply gets through where a long one never does.
            batchSize = Math.max(SMALLEST_BATCH, asked / 2);
            List<TagDatabase.StoredRecord> peeked = database.peek(channel, asked);
            batchSize = Math.min(BATCH, asked + SMALLEST_BATCH);
            backlog.set(peeked.isEmpty() ? 0 : database.count(channel));
            List<UnremovedRecords.Entry> entries =
                    unremoved.match(readsOf(peeked), peeked.size() < asked && backlog.get() <= peeked.size());
            List<TagDatabase.StoredRecord> records = peeked.subList(0, entries.size());
            more = peeked.size() >= asked || records.size() < peeked.size();
            DatabaseBatch batch = new DatabaseBatch(
                    eventsOf(records, entries, startNanos, more),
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
        Instant end = Feed.now();
        List<TagRead> reads = records.stream()
                .map(TagDatabase.StoredRecord::read)
                .filter(Objects::nonNull)
                .toList();
        List<RfidEvent> events = new ArrayList<>();
        emitter.polled(
                new Poll(filter.events(reads, end), end, startNanos, endNanos, reads.size() == records.size(), backlog),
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
            traced.add(new DatabaseEvent(event, sources, unremoved.journalOf(sources)));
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
        removedLast = true;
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
        emitter.interrupted();
        retryAt = System.nanoTime() + Backoff.delayAfter(++failures + 1).toNanos();
        if (!cancelled.getAsBoolean()) {
            backlog.set(reader.runPoll(cancelled, database::count));
        }
    }

    /** Gives the outbox the events that the reader cannot give again, to hand over or to report. */
    void close() {
        batches.forEach(batch -> databaseOutbox.add(batch.onlyInMemory()));
        batches.clear();
    }
}
