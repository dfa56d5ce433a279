package io.github.camelrfid.internal.delivery.journal;

import io.github.camelrfid.event.TagRead;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Remembers the reads (records) that were fetched from one reader's tag database, until the reader confirms that it has
 * removed them. Until then, a later fetch can return the same record again. The route must then not repeat the changes,
 * such as tag writes, that it made for that record.
 *
 * <p>Records have no id, so a record is recognised by its tag, antenna and RSSI. This can go wrong if the reader
 * removes a record but its confirmation is lost. A new record with the same three values is then mistaken for the old
 * one, and the route's changes for it are skipped. That is safer than making a change twice.
 */
public final class FetchedDatabaseReadTracker {
    private static final Logger LOG = LoggerFactory.getLogger(FetchedDatabaseReadTracker.class);

    /**
     * The maximum number of tracked reads. Beyond it, the oldest are forgotten. The limit is needed because failed
     * removals can leave entries behind, and those are otherwise cleaned up only when a fetch returns the whole
     * database.
     */
    private static final int MAX_ENTRIES = 10_000;

    private static final long FNV_PRIME = 0x100000001B3L;

    /** The tracking state of one read that was fetched from the reader's tag database. */
    public static final class Entry {
        private final long fingerprint;
        private volatile @Nullable ChangeJournal journal;
        private volatile boolean spooled;
        /**
         * True if the reader has already returned this stored read in an earlier fetch, and false if the read is new.
         */
        private boolean seenBefore;

        private Entry(long fingerprint) {
            this.fingerprint = fingerprint;
        }

        /** Returns whether an event for this stored read has been committed to the spool. */
        public boolean isSpooled() {
            return spooled;
        }

        public void markSpooled() {
            spooled = true;
        }
    }

    private final String reader;
    private final List<Entry> entries = new ArrayList<>();
    private final ChangeJournal.Store memory = new MemoryStore();

    public FetchedDatabaseReadTracker(String reader) {
        this.reader = reader;
    }

    /**
     * Creates the tracker for a reader after a restart.
     *
     * @param spooledFingerprints the result of {@link #spooledFingerprints}, saved before the restart. It identifies
     *     the reads that are already in the spool but may still be in the reader's memory
     */
    public FetchedDatabaseReadTracker(String reader, long[] spooledFingerprints) {
        this(reader);
        for (long fingerprint : spooledFingerprints) {
            Entry entry = new Entry(fingerprint);
            entry.markSpooled();
            entries.add(entry);
        }
    }

    /** Returns the reader's name as it appears in events. */
    public String reader() {
        return reader;
    }

    /**
     * Hashes the tag id, antenna and RSSI of a read from the reader's tag database. {@code read} is null if the
     * reader's data was damaged. The formula must not change, because existing spool files contain these hashes.
     */
    private static long fingerprint(@Nullable TagRead read) {
        if (read == null) {
            return 0;
        }
        long hash = 0;
        for (byte b : read.tagId().bytes()) {
            hash = (hash + (b & 0xFF) + 1) * FNV_PRIME;
        }
        hash = (hash + Objects.requireNonNullElse(read.antenna(), 0)) * FNV_PRIME;
        return (hash + Objects.requireNonNullElse(read.rssiDbm(), 0)) * FNV_PRIME;
    }

    /**
     * Starts to track the reads that were just fetched from the reader's memory, and returns their entries. A read that
     * was fetched before keeps its existing {@link Entry}.
     *
     * <p>The result never mixes such repeated reads with new reads, so it can be shorter than {@code reads}. For
     * example, for two repeated reads followed by a new one, it holds only the first two. An event must not mix the two
     * kinds, because the route may have written to the tags of the repeated reads already, but not to the others.
     *
     * @param wholeDatabase true if {@code reads} is all that the reader has stored. Any other tracked reads are then
     *     forgotten
     */
    public synchronized List<Entry> match(List<@Nullable TagRead> reads, boolean wholeDatabase) {
        List<Entry> matched = lookUp(reads);
        if (wholeDatabase) {
            entries.clear();
            matched.stream().filter(entry -> entry.seenBefore).forEach(entries::add);
        }
        int length = 0;
        while (length < matched.size() && matched.get(length).seenBefore == matched.get(0).seenBefore) {
            length++;
        }
        List<Entry> run = matched.subList(0, length);
        run.stream().filter(entry -> !entry.seenBefore).forEach(entries::add);
        entries.subList(0, Math.max(0, entries.size() - MAX_ENTRIES)).clear();
        return run;
    }

    /**
     * Stops tracking the given reads, because the reader has removed them from its memory. Returns the {@link Entry} of
     * each read, or a new entry for a read that was not tracked.
     */
    public synchronized List<Entry> remove(List<@Nullable TagRead> reads) {
        List<Entry> removed = lookUp(reads);
        entries.removeAll(new HashSet<>(removed));
        return removed;
    }

    public synchronized boolean contains(TagRead read) {
        long fingerprint = fingerprint(read);
        return entries.stream().anyMatch(entry -> entry.fingerprint == fingerprint);
    }

    private List<Entry> lookUp(List<@Nullable TagRead> reads) {
        Map<Long, Deque<Entry>> known = new HashMap<>();
        for (Entry entry : entries) {
            entry.seenBefore = true;
            known.computeIfAbsent(entry.fingerprint, absent -> new ArrayDeque<>(1))
                    .add(entry);
        }
        List<Entry> found = new ArrayList<>(reads.size());
        for (TagRead read : reads) {
            long fingerprint = fingerprint(read);
            Deque<Entry> equal = known.get(fingerprint);
            found.add(equal == null || equal.isEmpty() ? new Entry(fingerprint) : equal.remove());
        }
        return found;
    }

    /**
     * Returns the in-memory log of the changes, such as tag writes, that the route sends for the given reads. If one of
     * the reads was delivered before, its existing log is returned, so that the route does not repeat those changes.
     */
    public synchronized ChangeJournal journalFor(List<Entry> records) {
        ChangeJournal shared = null;
        for (Entry record : records) {
            ChangeJournal earlier = record.journal;
            if (earlier != null && (shared == null || (shared.isEmpty() && !earlier.isEmpty()))) {
                shared = earlier;
            }
        }
        ChangeJournal journal = shared == null ? new ChangeJournal(memory) : shared;
        records.forEach(record -> record.journal = journal);
        return journal;
    }

    /**
     * Returns the hashes of the tracked reads that are already in the spool or are listed in {@code beingSpooled}. The
     * spool saves these hashes, so that the reads are recognised if the reader returns them again after a restart.
     */
    public synchronized long[] spooledFingerprints(List<Entry> beingSpooled) {
        Set<Entry> added = new HashSet<>(beingSpooled);
        return entries.stream()
                .filter(entry -> entry.spooled || added.contains(entry))
                .mapToLong(entry -> entry.fingerprint)
                .toArray();
    }

    /**
     * The {@link ChangeJournal.Store} for a consumer without a spool. It saves nothing, so after a restart a route can
     * repeat a change, such as a tag write. It logs a warning about that risk when the route first sends a change.
     */
    private final class MemoryStore implements ChangeJournal.Store {
        private final AtomicBoolean warned = new AtomicBoolean();

        @Override
        public ChangeJournal.Contents load() {
            if (!warned.getAndSet(true)) {
                LOG.warn(
                        "A route sends changes for the database records of reader {} and has no spool. If the application"
                                + " ends before a record is removed, its changes are sent again at the next start."
                                + " Set spoolDirectory to prevent that",
                        reader);
            }
            return new ChangeJournal.Contents(List.of(), false);
        }

        @Override
        public void save(ChangeJournal.Entry entry) {}

        @Override
        public void delete(ChangeJournal.Entry entry) {}
    }
}
