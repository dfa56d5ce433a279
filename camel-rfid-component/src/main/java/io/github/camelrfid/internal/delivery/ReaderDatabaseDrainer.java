package io.github.camelrfid.internal.delivery;

import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.concurrent.Backoff;
import io.github.camelrfid.internal.concurrent.Deadline;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import io.github.camelrfid.internal.delivery.buffer.DatabaseEventSink;
import io.github.camelrfid.internal.delivery.buffer.EventBuffer;
import io.github.camelrfid.internal.delivery.filter.ReadFilter;
import io.github.camelrfid.internal.delivery.journal.FetchedDatabaseReadTracker;
import io.github.camelrfid.internal.delivery.journal.ReaderDatabaseEvent;
import io.github.camelrfid.internal.reader.ReaderHandle;
import io.github.camelrfid.internal.reader.TagDatabase;
import java.nio.ByteBuffer;
import java.time.Duration;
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
 * Empties a reader's tag database, in which the reader stores each read as a record, with at-least-once delivery. This
 * class fetches a batch of records, and waits until their events have been processed by the route or stored in the
 * spool. It then tells the reader to remove the same number of records.
 *
 * <p>The reader's reply lists the records that it has removed. If any of those were not in the batch, they are
 * delivered too. The order in which the reader keeps its records therefore does not matter.
 */
final class ReaderDatabaseDrainer {
    /**
     * The most stored reads that one request fetches from the reader. Transferring this many takes two seconds at 19200
     * baud.
     */
    private static final int MAX_BATCH_SIZE = 100;

    private static final int MIN_BATCH_SIZE = 5;

    private final ReaderHandle<?> reader;
    private final TagDatabase database;
    private final ReadFilter filter;
    private final EventEmitter emitter;
    private final EventBuffer buffer;
    private final DatabaseEventSink sink;
    private final FetchedDatabaseReadTracker unremoved;
    private final ReaderFaultState faults;
    private final MonotonicClock clock;
    private final Deque<ReaderDatabaseBatch> batches = new ConcurrentLinkedDeque<>();
    private final AtomicLong backlog = new AtomicLong();
    private int batchSize = MAX_BATCH_SIZE;
    private boolean mayHaveMoreRecords;
    private boolean lastCommandWasRemove;
    private int failures;
    private Deadline retryAt;

    ReaderDatabaseDrainer(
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
        this.clock = reader.session().clock();
        this.retryAt = clock.deadlineAfter(Duration.ZERO);
    }

    long backlog() {
        return backlog.get();
    }

    /**
     * Returns true if this read may be a repeat: an identical read was fetched from the reader's tag database, and the
     * reader has not confirmed its removal.
     */
    boolean isUnremoved(TagRead read) {
        return unremoved.contains(read);
    }

    /**
     * Returns whether the reader's stored reads may be fetched now. After a failed exchange or a full event buffer,
     * this is false until a retry delay has passed.
     */
    boolean isDue() {
        return retryAt.isExpired();
    }

    /**
     * Fetches the reader's stored reads, delivers them, and removes them from the reader. It stops when no read is
     * left, when an exchange fails, or when the event buffer is full.
     *
     * @return the number of events that were processed by the route or stored in the spool
     */
    int drain(BooleanSupplier cancelled) throws InterruptedException {

        long acknowledgedTotal = 0;
        mayHaveMoreRecords = true;
        while (!cancelled.getAsBoolean() && (mayHaveMoreRecords || !batches.isEmpty())) {
            // Do not replace this with isEmpty() and getFirst(): close() can empty the queue from another thread
            // between the two calls.
            ReaderDatabaseBatch batch = batches.peekFirst();
            if (batch == null) {
                if (buffer.isFull()) {
                    backOff(cancelled);
                    break;
                }
                batch = readBatch(cancelled);
            }
            int acknowledged =
                    batch.unacknowledged().isEmpty() ? 0 : sink.deliverOrPersist(batch.unacknowledged(), cancelled);
            batch.acknowledge(acknowledged);
            acknowledgedTotal += acknowledged;

            boolean done = batch.unacknowledged().isEmpty();
            failures = acknowledged > 0 || done ? 0 : failures;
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
        return (int) Math.min(acknowledgedTotal, Integer.MAX_VALUE);
    }

    /**
     * Fetches the next batch of stored reads, and leaves them in the reader.
     *
     * <p>The fetch command and the remove command have the same code, so a duplicated reply to one could be mistaken
     * for the reply to the other. The count command, which has another code, is therefore always sent between them.
     */
    private ReaderDatabaseBatch readBatch(BooleanSupplier cancelled) {
        return reader.runPoll(cancelled, channel -> {
            long startNanos = clock.nanoTime();
            if (lastCommandWasRemove) {
                backlog.set(database.count(channel));
                lastCommandWasRemove = false;
            }
            int requested = batchSize;
            // Halve the batch size now, in case this request fails. The retry then asks for fewer reads, and its
            // shorter reply is more likely to survive a noisy line. If the request succeeds, the size is raised again.
            batchSize = Math.max(MIN_BATCH_SIZE, requested / 2);
            List<TagDatabase.StoredRecord> peeked = database.peek(channel, requested);
            batchSize = Math.min(MAX_BATCH_SIZE, requested + MIN_BATCH_SIZE);
            backlog.set(peeked.isEmpty() ? 0 : database.count(channel));
            List<FetchedDatabaseReadTracker.Entry> entries =
                    unremoved.match(readsOf(peeked), peeked.size() < requested && backlog.get() <= peeked.size());
            List<TagDatabase.StoredRecord> records = peeked.subList(0, entries.size());
            mayHaveMoreRecords = peeked.size() >= requested || records.size() < peeked.size();
            ReaderDatabaseBatch batch = new ReaderDatabaseBatch(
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

    /**
     * Applies the read filters to the reader's stored reads, and creates their events.
     *
     * @param entries one entry for each of the {@code records}. An entry keeps track of its record until the reader has
     *     confirmed that the record is removed
     */
    private List<ReaderDatabaseEvent> eventsOf(
            List<TagDatabase.StoredRecord> records,
            List<FetchedDatabaseReadTracker.Entry> entries,
            long startNanos,
            boolean hasBacklog) {
        long endNanos = clock.nanoTime();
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
                        hasBacklog),
                events::addAll);
        IdentityHashMap<TagRead, FetchedDatabaseReadTracker.Entry> byRead = new IdentityHashMap<>();
        for (int i = 0; i < records.size(); i++) {
            byRead.put(records.get(i).read(), entries.get(i));
        }
        List<ReaderDatabaseEvent> databaseEvents = new ArrayList<>(events.size());
        for (RfidEvent event : events) {
            List<FetchedDatabaseReadTracker.Entry> sources = entries;
            if (event instanceof TagEvent tag) {
                FetchedDatabaseReadTracker.Entry source =
                        tag.type() == EventType.DEPARTED ? null : byRead.get(tag.read());
                sources = source == null ? List.of() : List.of(source);
            }
            databaseEvents.add(new ReaderDatabaseEvent(event, sources, unremoved.journalFor(sources)));
        }
        return databaseEvents;
    }

    private void remove(ReaderDatabaseBatch batch, BooleanSupplier cancelled) {
        List<TagDatabase.StoredRecord> expected =
                batch.takeRemovable(reader.session().generation());
        if (expected.isEmpty()) {
            return;
        }
        long startNanos = clock.nanoTime();
        List<TagDatabase.StoredRecord> removed;
        lastCommandWasRemove = true;
        try {
            removed = reader.runPoll(cancelled, channel -> database.remove(channel, expected.size()));
        } catch (RfidException e) {
            batch.forgetRecords();
            throw e;
        }
        backlog.updateAndGet(before -> Math.max(0, before - removed.size()));
        List<TagDatabase.StoredRecord> unexpected = subtract(removed, expected);
        unremoved.remove(readsOf(unexpected.isEmpty() ? removed : subtract(removed, unexpected)));
        if (!unexpected.isEmpty()) {
            batches.addFirst(new ReaderDatabaseBatch(
                    eventsOf(unexpected, unremoved.remove(readsOf(unexpected)), startNanos, true),
                    List.of(),
                    reader.session().generation()));
        }
    }

    /**
     * Returns {@code records} minus the {@code excluded} records. Each excluded record removes only one equal record,
     * because a stationary tag produces many identical records.
     */
    private static List<TagDatabase.StoredRecord> subtract(
            List<TagDatabase.StoredRecord> records, List<TagDatabase.StoredRecord> excluded) {
        Map<ByteBuffer, Integer> counts = new HashMap<>();
        excluded.forEach(record -> counts.merge(record.bytes(), 1, Integer::sum));
        List<TagDatabase.StoredRecord> remaining = new ArrayList<>();
        for (TagDatabase.StoredRecord record : records) {
            if (counts.merge(record.bytes(), -1, Integer::sum) < 0) {
                remaining.add(record);
            }
        }
        return remaining;
    }

    /**
     * Delays the next attempt to fetch the reader's stored reads. This method also asks the reader how many reads it
     * holds, so that the metric {@code databaseBacklog} stays up to date during the delay.
     */
    private void backOff(BooleanSupplier cancelled) {
        emitter.onReadingInterrupted();
        retryAt = clock.deadlineAfter(Backoff.delayAfter(++failures + 1));
        if (!cancelled.getAsBoolean()) {
            backlog.set(reader.runPoll(cancelled, database::count));
        }
    }

    /**
     * Stops the drainer, and discards each undelivered event that the next fetch from the reader will create again.
     *
     * <p>Two kinds of events cannot be created again: {@code departed} events, and events whose reads the reader may
     * already have removed. These are passed to the consumer's buffer, which delivers them or reports them as dropped.
     */
    void close() {
        batches.forEach(batch -> sink.add(batch.unrecoverableEvents()));
        batches.clear();
    }
}
