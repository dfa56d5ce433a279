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
     * The time of the newest read among the tags that were loaded from disk. A tag whose last read is later than this
     * has been read since the restart. If the host's clock was set back, such a tag may wrongly count as not yet read.
     * That only delays its departure.
     */
    private Instant latestRestoredRead = Instant.MIN;

    /**
     * Opens the store and loads its tags into the tracker. {@code heapLimit} is the number of tags that fit into the
     * heap.
     */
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
     * Removes readers from the presence group after their endpoints have been stopped for a long time. Each tag of a
     * removed reader departs, unless another reader sees it.
     *
     * @param isRemoved decides whether to remove a reader, given its name and the time that it has been without a
     *     running endpoint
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
     * Passes a presence event to the store, which saves and delivers it.
     *
     * <p>The departure of a tag that was loaded from disk, and has not been read since, may be postponed. Such a tag
     * may have moved to another reader while the application was stopped. It is therefore put back into the tracker
     * until the other readers have had time to find it.
     *
     * @return false if the event was a departure that has been postponed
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

    /**
     * Saves the latest read of each present tag, and closes the store. The caller must have stopped updating the
     * tracker.
     */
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
