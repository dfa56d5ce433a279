package io.github.camelrfid.internal.delivery.journal;

import io.github.camelrfid.error.OutcomeUnknownException;
import io.github.camelrfid.operation.OperationResult;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Records the changes that a route has sent to readers for one event, so that a retry of the event does not send them
 * again. A change is a command that modifies a tag or reader, such as a tag write.
 *
 * <p>The caller gives each change a key. Changes with the same key are told apart by their order. For example, a route
 * sends the same write three times, and crashes between the second and the third. In the retry, the first two writes
 * return their recorded results, and only the third is sent.
 */
public final class ChangeJournal {
    private static final OperationResult INTERRUPTED =
            unknown("The consumer stopped or crashed while this change was being sent");
    private static final OperationResult READ_AGAIN = unknown("The reader's database may have returned this record"
            + " before, in which case the earlier event makes the change");

    /**
     * The stored form of one command that modified a tag or reader.
     *
     * @param number tells apart an event's commands that have the same key. It starts at 0 and increases with each of
     *     them
     * @param result the outcome, or null if only the intent to send the command was recorded
     */
    public record Entry(String key, int number, @Nullable OperationResult result) {}

    /**
     * Everything that is stored about the commands with which a route has modified tags or readers for one event.
     *
     * @param readAgain true if the event may be a duplicate, because the reader may have returned the same stored read
     *     twice. For such an event, the route's modifying commands are skipped, because they are sent for the original
     *     event
     */
    public record Contents(List<Entry> entries, boolean readAgain) {}

    /** Persists a journal. Each method may block, and throws an unchecked exception if it fails. */
    public interface Store {
        /** Returns the entries in the order of their numbers. */
        Contents load();

        /** Adds or replaces the entry. It is durable when this method returns. */
        void save(Entry entry);

        void delete(Entry entry);
    }

    private final Store store;
    private @Nullable Map<String, List<Change>> changes;
    private boolean readAgain;
    private volatile boolean completed;

    public ChangeJournal(Store store) {
        this.store = store;
    }

    private static OperationResult unknown(String message) {
        return new OperationResult(new OutcomeUnknownException(message).toMap());
    }

    /** Begins one attempt to deliver this journal's event to the route. */
    public Attempt newAttempt() {
        return new Attempt();
    }

    /**
     * Marks the event as completed, which means that it will not be retried.
     *
     * <p>Before this call, a write to a tag or reader is refused if the journal cannot record it, because a retry could
     * repeat the write. After this call, the write is sent even if it cannot be recorded. Such a late write can come
     * from a copy of the exchange that is still running, for example in a wire tap.
     */
    public void complete() {
        completed = true;
    }

    synchronized boolean isEmpty() {
        return changes == null || changes.values().stream().allMatch(List::isEmpty);
    }

    private List<Change> changesWithKey(String key) {
        if (changes == null) {
            Map<String, List<Change>> loaded = new HashMap<>();
            Contents contents = load();
            for (Entry entry : contents.entries()) {
                loaded.computeIfAbsent(entry.key(), absent -> new ArrayList<>())
                        .add(new Change(
                                entry.key(), entry.number(), entry.result() == null ? INTERRUPTED : entry.result()));
            }
            readAgain = contents.readAgain();
            changes = loaded;
        }
        return changes.computeIfAbsent(key, absent -> new ArrayList<>());
    }

    private Contents load() {
        try {
            return store.load();
        } catch (RuntimeException e) {
            if (completed) {
                return new Contents(List.of(), false);
            }
            throw e;
        }
    }

    /**
     * One attempt to deliver the journal's event to the route. All copies of the exchange share this object, on any
     * thread.
     */
    public final class Attempt {
        private @Nullable Set<Change> claimed;

        private Attempt() {}

        /**
         * Returns the journal entry for the change that this attempt is about to send. If the entry has a result, the
         * change must not be sent again. Otherwise the caller sends it, and then calls {@link Change#finish} or
         * {@link Change#cancel}. If another attempt is sending the same change right now, this method first waits for
         * its outcome.
         */
        public Change claim(String key) throws InterruptedException {
            synchronized (ChangeJournal.this) {
                List<Change> recorded = changesWithKey(key);
                if (claimed == null) {
                    claimed = new HashSet<>();
                }
                Change next = firstUnclaimed(recorded, claimed);
                while (next != null && next.result == null) {
                    ChangeJournal.this.wait();
                    next = firstUnclaimed(recorded, claimed);
                }
                if (next == null) {
                    int number = recorded.isEmpty() ? 0 : recorded.get(recorded.size() - 1).number + 1;
                    next = new Change(key, number, readAgain ? READ_AGAIN : null);
                    recorded.add(next);
                }
                claimed.add(next);
                return next;
            }
        }

        @Override
        public String toString() {
            return "ChangeJournal";
        }
    }

    private static @Nullable Change firstUnclaimed(List<Change> recorded, Set<Change> claimed) {
        return recorded.stream()
                .filter(change -> !claimed.contains(change))
                .findFirst()
                .orElse(null);
    }

    /** One command that modifies a reader or a tag, and its recorded outcome. */
    public final class Change {
        private final String key;
        private final int number;
        private volatile @Nullable OperationResult result;
        private boolean begun;
        private boolean reported;

        private Change(String key, int number, @Nullable OperationResult result) {
            this.key = key;
            this.number = number;
            this.result = result;
        }

        /** Returns the recorded outcome of the command, or null if the command has not been sent to the reader. */
        public @Nullable OperationResult result() {
            return result;
        }

        /**
         * Records that the command is about to be sent to the reader. If this method throws, the command must not be
         * sent.
         */
        public void begin() {
            try {
                store.save(new Entry(key, number, null));
                begun = true;
            } catch (RuntimeException e) {
                if (!completed) {
                    throw e;
                }
            }
        }

        /**
         * Records the outcome of the command. If the outcome cannot be stored, the store shows only that the command
         * was about to be sent. After a restart, its outcome then counts as unknown.
         */
        public void finish(OperationResult outcome) {
            try {
                if (begun) {
                    store.save(new Entry(key, number, outcome));
                }
            } finally {
                synchronized (ChangeJournal.this) {
                    result = outcome;
                    ChangeJournal.this.notifyAll();
                }
            }
        }

        /** Records that the command was not sent to the reader after all, so that a retry of the event may send it. */
        public void cancel() {
            try {
                if (begun) {
                    store.delete(new Entry(key, number, null));
                }
            } finally {
                synchronized (ChangeJournal.this) {
                    changesWithKey(key).remove(this);
                    ChangeJournal.this.notifyAll();
                }
            }
        }

        /** Returns true at the first call only, so that a failed change is logged once however often it is retried. */
        public synchronized boolean markReported() {
            boolean first = !reported;
            reported = true;
            return first;
        }
    }
}
