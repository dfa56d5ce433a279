package io.github.camelrfid.internal.presence;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.error.InvalidRequestException;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.concurrent.SharedThreads;
import io.github.camelrfid.internal.delivery.EventEmitter;
import io.github.camelrfid.internal.delivery.buffer.EventBuffer;
import io.github.camelrfid.internal.presence.store.PresenceStore;
import io.github.camelrfid.internal.text.NameSuggestions;
import io.github.camelrfid.presence.PresenceRules;
import io.github.camelrfid.presence.PresenceTracker;
import io.github.camelrfid.presence.TagState;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link PresenceTracker} and the readers that share it. Each presence event names a reader, and goes to that
 * reader's consumer. If the group has a store, the event is first written to disk.
 *
 * <p>This object's monitor guards the tracker. Code that holds this monitor must not call a reader session. That could
 * deadlock, because sessions call this group while they hold their own monitor.
 */
final class PresenceGroup implements PresenceStore.Consumers {
    /**
     * A list of present tags that may have been cut off at a limit. {@code count} includes the tags that were left out.
     */
    record Listing(List<TagState> tags, long count) {}

    /** The options of the endpoint that created the group. */
    private final PresenceSpec spec;

    private final PresenceGroupCapacity capacity;
    private final SharedThreads threads;
    private final PresenceTracker tracker;
    private final @Nullable PresencePersistence stored;
    private final PresenceView.@Nullable GroupIndex index;
    private final PresenceGroupEndpoints endpoints = new PresenceGroupEndpoints();
    private final Map<String, PresenceGroupMember> readers = new HashMap<>();
    private final Set<String> zones = new TreeSet<>();
    private final Runnable tick = this::tick;

    private List<TagEvent> pendingEvents = new ArrayList<>();

    /** The monotonic time of the current {@link #update}. All reads of one update count as simultaneous. */
    private long updateNanos;

    private volatile boolean arrivalsPending;

    private PresenceGroup(PresenceSpec spec, TagHeapBudget budget, SharedThreads threads, @Nullable PresenceView view) {
        this.spec = spec;
        this.capacity = new PresenceGroupCapacity(budget, spec, view != null);
        this.threads = threads;
        this.updateNanos = threads.clock().nanoTime();
        this.tracker = PresenceTracker.live(spec.rules(), event -> pendingEvents.add(event), () -> updateNanos);
        Path directory = spec.directory();
        this.stored = directory == null
                ? null
                : new PresencePersistence(directory, tracker, capacity.heapLimit(), this, threads.clock());
        this.index = view == null ? null : view.addGroup(spec.rules().identifiesByTid(), this::presentState);
    }

    /** Creates a group with the options of its first endpoint, and restores its tags if it has a store. */
    static PresenceGroup open(
            PresenceSpec spec, TagHeapBudget budget, SharedThreads threads, @Nullable PresenceView view) {
        PresenceGroup group = new PresenceGroup(spec, budget, threads, view);
        group.start();
        return group;
    }

    private synchronized void start() {
        capacity.warnIfMaxTagsDoesNotFit();
        tracker.present().forEach(tag -> {
            zones.add(requireNonNull(tag.zone()));
            if (index != null) {
                index.put(tag.read(), requireNonNull(tag.zone()));
            }
        });
        capacity.setTrackedTags(tracker.size());
        if (stored != null) {
            stored.store.start(threads.workers());
        }
        threads.addTickTask(tick);
    }

    PresenceRules rules() {
        return spec.rules();
    }

    Map<String, String> options() {
        return spec.groupOptions();
    }

    @Nullable
    PresenceStore store() {
        return stored == null ? null : stored.store;
    }

    /** Adds an endpoint and registers its zones, so that the zones can be queried before any reader has connected. */
    synchronized void addEndpoint(PresenceMembership endpoint) {
        endpoints.add(endpoint);
        endpoint.spec.namedZones().forEach(this::declareZone);
    }

    /** Removes an endpoint, and closes the group if that was its last endpoint. */
    void removeEndpoint(PresenceMembership endpoint) {
        synchronized (this) {
            endpoints.remove(endpoint);
            if (!endpoints.isEmpty()) {
                return;
            }
            threads.removeTickTask(tick);
            capacity.setTrackedTags(0);
            if (index != null) {
                index.close();
            }
        }
        // Close the store outside the synchronized block. Closing waits for the store's thread, and that thread needs
        // this group's monitor to finish.
        if (stored != null) {
            stored.close();
        }
    }

    /**
     * Adds a reader to the group.
     *
     * @param isOnlyReader true if the group can never have a second reader. Any other reader in the group's stored
     *     state is then left over from an earlier configuration, and is removed
     */
    synchronized void addReader(PresenceGroupMember member, boolean isOnlyReader) {
        PresenceGroupMember existing = readers.putIfAbsent(member.name(), member);
        if (existing != null) {
            throw new IllegalArgumentException("The " + this + " cannot distinguish the " + member.reader + " from the "
                    + existing.reader + ", because they have the same name. Give each its own readerName");
        }
        zones.add(member.defaultZone);
        member.coveredZones().forEach(this::declareZone);
        if (stored != null) {
            updateNanos = member.nanoTime();
            stored.onReaderAdded(member.name(), member.coveredZones());
            stored.removeAbsentReaders((reader, absence) -> isOnlyReader);
            publishEvents(null, member);
        }
    }

    private void declareZone(String zone) {
        zones.add(zone);
        tracker.declareZone(zone);
        if (index != null && !rules().reportsPassages()) {
            index.declareZone(zone);
        }
    }

    /**
     * Removes a reader from the group. If the group has a {@code presenceDirectory}, the reader's tags stay present,
     * because the reader may be added again. Otherwise the tags that only this reader sees are forgotten.
     */
    synchronized void removeReader(PresenceGroupMember member) {
        if (readers.get(member.name()) != member) {
            return;
        }
        // The tracker delays a new tag's arrived event briefly, to choose the tag's zone. Emit those events now. A tag
        // that was first read just before the reader stops would otherwise cause no event.
        tracker.flushArrivals(Instant.now());
        publishEvents(null, member);
        readers.remove(member.name());
        if (stored != null) {
            tracker.pause(member.name());
            stored.readers.onLeft(member.name());
            return;
        }
        tracker.leave(member.name());
        if (index != null && tracker.size() != capacity.trackedTags()) {
            index.removeForgottenTags();
        }
        capacity.setTrackedTags(tracker.size());
    }

    /**
     * Passes one reader's reads to the tracker, and delivers the resulting presence events.
     *
     * @param nanos the monotonic time of the reads
     * @param reportReadingTime a callback that tells the tracker how long the reader has been reading. Tags depart only
     *     as that time advances. If it is null, the time does not advance
     * @param memberOutput receives this reader's events. It is not used if the group stores its events on disk
     */
    synchronized void update(
            PresenceGroupMember member,
            List<TagEvent> reads,
            long nanos,
            @Nullable Consumer<PresenceTracker> reportReadingTime,
            EventEmitter.Output memberOutput) {
        if (readers.get(member.name()) != member) {
            return;
        }
        updateNanos = nanos;
        if (!reads.isEmpty()) {
            member.radio.onRead();
        }
        if (isBacklogFull()) {
            String reason = "the " + this + " has too many events that are not yet stored or delivered."
                    + " Fix the route, or the disk of presenceDirectory";
            reads.forEach(read -> member.target.drops().add(read, reason));
            pause(member);
            return;
        }
        track(member, reads);
        if (reportReadingTime != null) {
            reportReadingTime.accept(tracker);
            if (stored != null) {
                stored.readers.onReading(member.name());
            }
        }
        publishEvents(member.name(), memberOutput);
    }

    private void track(PresenceGroupMember member, List<TagEvent> reads) {
        long heapLimit = capacity.heapLimit();
        for (TagEvent read : reads) {
            if (tracker.size() >= heapLimit
                    && tracker.state(rules().keyOf(read.read())).isEmpty()) {
                member.target.drops().add(read, capacity.heapMessage());
            } else if (!tracker.read(read, member.zoneOf(read.antenna()))) {
                member.target.drops().add(read, capacity.maxTagsMessage());
            }
        }
    }

    /**
     * Reports that a reader has stopped reading. The time until it reads again does not count towards any tag's
     * departure.
     */
    synchronized void pause(PresenceGroupMember member) {
        if (readers.get(member.name()) == member) {
            tracker.pause(member.name());
            if (stored != null) {
                stored.readers.onInterrupted(member.name());
            }
        }
    }

    /**
     * Runs periodically, and does two things. It emits the delayed {@code arrived} events that are due, even if no
     * further read comes. It also removes from the stored state any reader that has been missing for so long that it no
     * longer counts as a member of the group.
     */
    private void tick() {
        if (!arrivalsPending && stored == null) {
            return;
        }
        synchronized (this) {
            if (endpoints.isEmpty()) {
                return;
            }
            updateNanos = threads.clock().nanoTime();
            tracker.decideArrivals(Instant.now());
            if (stored != null) {
                stored.removeAbsentReaders(endpoints::isRemoved);
            }
            publishEvents(null, events -> {});
        }
    }

    /**
     * Publishes the tracker's new events. If the group has a store on disk, all events are written to the store.
     * Otherwise each event goes to the consumer of the reader that the event names.
     *
     * @param reader the reader whose events go to {@code output} instead of directly to its consumer, or null for none
     */
    private void publishEvents(@Nullable String reader, EventEmitter.Output output) {
        if (!pendingEvents.isEmpty()) {
            List<TagEvent> events = pendingEvents;
            pendingEvents = new ArrayList<>();
            for (TagEvent event : events) {
                if ((stored == null || stored.record(event)) && index != null) {
                    index.onEvent(event);
                }
            }
            if (stored == null) {
                EventsByReaderSplitter.forEach(
                        events,
                        (name, run) -> (name.equals(reader) ? output : requireNonNull(readers.get(name))).accept(run));
            }
        }
        capacity.setTrackedTags(tracker.size());
        if (arrivalsPending != tracker.hasPendingArrivals()) {
            arrivalsPending = tracker.hasPendingArrivals();
        }
    }

    private boolean isBacklogFull() {
        return stored != null && stored.store.backlog() >= capacity.maxPendingEvents();
    }

    /**
     * Returns true if the group's store on disk is full or not writable. Polls should then be skipped, because their
     * presence events could not be stored.
     */
    boolean isFull() {
        return isBacklogFull() || (stored != null && !stored.store.isWritable());
    }

    @Override
    public synchronized @Nullable EventBuffer bufferFor(String reader) {
        PresenceGroupMember member = readers.get(reader);
        PresenceGroupRegistry.EventTarget target = member == null ? null : member.target;
        if (target == null
                && (spec.group() == null || !requireNonNull(stored).readers.contains(reader))) {
            target = endpoints.defaultTarget();
        }
        return target == null || target.suspended().getAsBoolean() ? null : target.buffer();
    }

    @Override
    public void reportFault(Exception fault) {
        PresenceGroupRegistry.EventTarget target = endpoints.defaultTarget();
        if (target != null) {
            target.failures().report(fault);
        }
    }

    /**
     * Lists the present tags of one zone, or of all zones. An unknown zone is rejected, so that a typo does not look
     * like an empty zone.
     */
    synchronized Listing listPresent(@Nullable String zone, int limit) {
        if (rules().reportsPassages()) {
            throw new InvalidRequestException(
                    "The " + this + " has emit=passages, which keeps no list of present tags. Use emit=presence");
        }
        if (zone != null && !zones.contains(zone)) {
            throw new InvalidRequestException(NameSuggestions.unknownNameMessage("zone", zone, zones));
        }
        Supplier<Stream<TagState>> tags = () -> zone == null ? tracker.present() : tracker.present(zone);
        List<TagState> listed = tags.get().limit(limit).toList();
        return new Listing(
                listed, listed.size() < limit ? listed.size() : tags.get().count());
    }

    private synchronized Optional<TagState> presentState(TagRead tag) {
        return tracker.state(rules().keyOf(tag)).filter(TagState::isPresent);
    }

    synchronized boolean holdsTags(PresenceGroupMember member) {
        return tracker.holdsTags(member.name());
    }

    long trackedTags() {
        return capacity.trackedTags();
    }

    synchronized long undecidedPassages() {
        return tracker.undecidedPassages();
    }

    @Override
    public String toString() {
        return spec.describeGroup();
    }
}
