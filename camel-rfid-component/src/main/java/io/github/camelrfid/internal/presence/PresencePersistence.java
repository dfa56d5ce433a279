package io.github.camelrfid.internal.presence;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.internal.concurrent.MonotonicClock;
import io.github.camelrfid.internal.presence.store.PresenceStore;
import io.github.camelrfid.internal.presence.store.StoredTag;
import io.github.camelrfid.presence.PresenceTracker;
import io.github.camelrfid.presence.TagState;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Implements {@code presenceDirectory} for one tracker: loads the stored tags, stores each arrival, move and departure,
 * and decides what happens to the tags of readers that are not running. The caller must hold the presence group's
 * monitor.
 */
final class PresencePersistence {
    private static final Logger LOG = LoggerFactory.getLogger(PresencePersistence.class);

    final PresenceStore store;
    final PresenceGroupReaders readers;
    private final PresenceTracker tracker;

    /**
     * The time of the latest read among the tags that were loaded from disk. A tag whose last read is later than this
     * has been read since the restart. If the host's clock was set back, a tag can wrongly seem unread since the
     * restart, which only delays its departure.
     */
    private Instant latestRestoredRead = Instant.MIN;

    /** Opens the store and restores its tags, of which the heap can hold up to {@code heapLimit}. */
    PresencePersistence(
            Path directory,
            PresenceTracker tracker,
            long heapLimit,
            PresenceStore.Consumers consumers,
            MonotonicClock clock) {
        this.tracker = tracker;
        this.readers = new PresenceGroupReaders(clock, tracker.rules().departAfter());
        this.store = new PresenceStore(
                directory, tracker.rules().identifiesByTid(), new Restorer(heapLimit), consumers, clock);
        readers.onRestored();
        if (tracker.size() > 0 || store.backlog() > 0) {
            LOG.info(
                    "The presence store {} has {} present tags, and {} events to deliver",
                    directory,
                    tracker.size(),
                    store.backlog());
        }
    }

    void onReaderAdded(String reader, Set<String> zones) {
        if (readers.onJoined(reader, zones)) {
            store.recordCoverage(reader, zones);
        }
    }

    /**
     * Removes the readers that have had no running endpoint for too long, as {@code isRemoved} decides from a reader's
     * name and that duration. Each tag in such a reader's zone then departs, or moves to another reader that sees it.
     */
    void removeAbsentReaders(BiPredicate<String, Duration> isRemoved) {
        for (String reader : readers.removeAbsent(isRemoved)) {
            if (tracker.holdsTags(reader)) {
                LOG.warn(
                        "The reader {} is no longer part of its presence group. Its tags depart unless another reader"
                                + " sees them",
                        reader);
            }
            while (tracker.holdsTags(reader)) {
                tracker.elapse(reader, tracker.rules().maxDepartAfter(), Instant.now());
            }
            store.recordCoverage(reader, Set.of());
        }
    }

    /**
     * Passes an event of the tracker to the store, which saves and delivers it.
     *
     * @return false if the event was discarded. This happens to the departure of a tag that has not been read since the
     *     restart, while another reader has yet to look for that tag. The tag is then put back into the tracker
     */
    boolean record(TagEvent event) {
        if (event.type() != EventType.DEPARTED) {
            store.recordTransition(event, stateAfter(event));
            return true;
        }
        StoredTag tag = StoredTag.ofDeparture(event);
        String nextReader =
                tag.lastSeen().isAfter(latestRestoredRead) ? null : readers.nextToSearch(tag.reader(), tag.zone());
        if (nextReader != null && tracker.restore(tag.toState(nextReader))) {
            return false;
        }
        store.recordTransition(event, null);
        return true;
    }

    private StoredTag stateAfter(TagEvent event) {
        String zone = requireNonNull(event.zone());
        TagState state = tracker.state(tracker.rules().keyOf(event.read())).orElse(null);
        return state == null
                ? new StoredTag(event.read(), zone, event.reader(), event.time(), event.time(), 1)
                : new StoredTag(
                        state.read(), zone, event.reader(), state.firstSeen(), state.lastSeen(), state.readCount());
    }

    /** Closes the store. The tracker must no longer change. */
    void close() {
        store.close(tracker.present()
                .filter(tag -> tag.lastSeen().isAfter(latestRestoredRead))
                .map(StoredTag::of)
                .iterator());
    }

    private final class Restorer implements PresenceStore.Loader {
        private final long heapLimit;

        Restorer(long heapLimit) {
            this.heapLimit = heapLimit;
        }

        @Override
        public void onCoverage(String reader, String zone) {
            readers.restore(reader, zone);
        }

        @Override
        public @Nullable String onTag(StoredTag tag) {
            if (tracker.size() >= heapLimit) {
                return "The heap has room for only " + heapLimit + ". Give Java more heap with -Xmx";
            }
            if (!readers.contains(tag.reader())) {
                readers.restore(tag.reader(), tag.zone());
            }
            if (tag.lastSeen().isAfter(latestRestoredRead)) {
                latestRestoredRead = tag.lastSeen();
            }
            return tracker.restore(tag.toState(tag.reader()))
                    ? null
                    : "Raise maxTags, which is " + tracker.rules().maxTags();
        }
    }
}
