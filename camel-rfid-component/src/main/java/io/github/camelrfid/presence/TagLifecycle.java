package io.github.camelrfid.presence;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Holds the tags of a {@link PresenceTracker}, and emits their events from arrival to departure. The methods take two
 * kinds of time: {@code millis} is used to decide when a tag arrives, moves or departs, and {@code epochMillis} is the
 * timestamp that is written into the event.
 */
final class TagLifecycle {
    /**
     * How long a new tag's {@code arrived} event is delayed, so that all zones can read the tag before one zone is
     * chosen. In this time, a reader can switch through four antennas, or be polled twice.
     */
    private static final long ARRIVAL_WAIT_MILLIS = 350;

    private static final int REMEMBERED_DEPARTURES = 100_000;

    private final PresenceRules rules;
    private final boolean isLive;
    private final Predicate<String> isKnownReader;
    private final Consumer<? super TagEvent> events;
    private final Consumer<? super TagId> changes;
    private final ZoneResolver zoneResolver;
    private final DepartureTimeout wait;
    private final Map<TagId, TrackedTag> tags = new HashMap<>();
    private final Map<TagId, TrackedTag> departed = new LinkedHashMap<>();

    /**
     * The new tags whose {@code arrived} event is being delayed by {@link #ARRIVAL_WAIT_MILLIS}, oldest first. An entry
     * can be stale: the tag's event may already have been emitted, or the tag may no longer be tracked.
     */
    private final Queue<TrackedTag> arriving = new ArrayDeque<>();

    private @Nullable String firstZone;
    private boolean hasSeveralZones;
    private long undecidedPassages;

    TagLifecycle(
            PresenceRules rules,
            boolean isLive,
            Predicate<String> isKnownReader,
            Consumer<? super TagEvent> events,
            Consumer<? super TagId> changes) {
        this.rules = rules;
        this.isLive = isLive;
        this.isKnownReader = isKnownReader;
        this.events = events;
        this.changes = changes;
        this.zoneResolver = new ZoneResolver(rules);
        this.wait = new DepartureTimeout(rules);
    }

    void declareZone(String zone) {
        if (firstZone == null) {
            firstZone = zone;
        }
        hasSeveralZones = hasSeveralZones || !firstZone.equals(zone);
    }

    /**
     * Records a read of a tag. If the tag is new and the limit {@code maxTags} has been reached, the read is ignored
     * and the result is false.
     */
    boolean read(TagEvent read, ReaderActiveTimeClock clock, String zone, long millis) {
        long epochMillis = read.time().toEpochMilli();
        declareZone(zone);
        decideArrivals(millis, epochMillis);
        TagId key = rules.keyOf(read.read());
        TrackedTag tag = tags.get(key);
        if (tag == null) {
            if (wasReadBeforeDeparture(key, millis)) {
                return true;
            }
            if (tags.size() >= rules.maxTags()) {
                return false;
            }
            tag = new TrackedTag(key, read.read(), read.reader(), millis, epochMillis);
            add(tag, departed.remove(key));
        }
        wait.learnGap(tag, millis);
        Sighting sighting = tag.sightingOf(clock, zone, millis);
        boolean isNew = tag.readCount == 0;
        boolean adapts = rules.adaptsArrival() || rules.adaptsMoves() || !wait.isFixed();
        float weight = adapts ? MoveDetector.learn(sighting, read.read(), millis) : 0;
        tag.record(sighting, read.read(), millis, epochMillis);
        TagEvent event = null;
        if (tag.passageDetector != null) {
            tag.passageDetector.record(sighting, read.rssiDbm(), millis);
        } else if (tag.zone == null) {
            event = tryToArrive(sighting, read, isNew);
        } else if (shouldMove(sighting, tag.zone, weight)) {
            event = read.moved(zone, tag.zone);
            tag.enterZoneOf(sighting);
        }
        publish(tag, event);
        return true;
    }

    private void add(TrackedTag tag, @Nullable TrackedTag previousStay) {
        tag.gapSeconds = wait.firstGap(tag, previousStay);
        tag.passageDetector = rules.reportsPassages() ? new PassageDetector() : null;
        tags.put(tag.key, tag);
    }

    /**
     * Returns true if the read belongs to a visit for which the tag's {@code departed} event has already been emitted.
     * Such late reads occur only in a recorded or delayed stream.
     */
    private boolean wasReadBeforeDeparture(TagId key, long millis) {
        TrackedTag stay = departed.get(key);
        long tail = zoneResolver.tailMillis();
        return !isLive && stay != null && millis >= stay.firstMillis - tail && millis <= stay.lastMillis + tail;
    }

    private @Nullable TagEvent tryToArrive(Sighting sighting, TagEvent read, boolean isNew) {
        TrackedTag tag = sighting.tag;
        if (rules.adaptsArrival() && hasSeveralZones && tag.lastMillis - tag.firstMillis < ARRIVAL_WAIT_MILLIS) {
            if (isNew) {
                arriving.add(tag);
            }
            return null;
        }
        if (tag.readCount < rules.arriveAfterReads()) {
            return null;
        }
        Sighting strongest =
                rules.adaptsArrival() ? ZoneResolver.strongestAntenna(sighting) : zoneResolver.strongest(sighting);
        tag.enterZoneOf(strongest);
        return (strongest == sighting ? read : strongest.lastRead(read.time().toEpochMilli())).arrived(strongest.zone);
    }

    boolean hasPendingArrivals() {
        return !arriving.isEmpty();
    }

    /**
     * Emits the arrivals of the new tags that were first read at least {@link #ARRIVAL_WAIT_MILLIS} before
     * {@code millis}.
     */
    void decideArrivals(long millis, long epochMillis) {
        while (!arriving.isEmpty() && millis - arriving.element().firstMillis >= ARRIVAL_WAIT_MILLIS) {
            arriveIfPending(arriving.remove(), epochMillis);
        }
    }

    void flushArrivals(long epochMillis) {
        while (!arriving.isEmpty()) {
            arriveIfPending(arriving.remove(), epochMillis);
        }
    }

    private void arriveIfPending(TrackedTag tag, long epochMillis) {
        Sighting latest = tag.zone == null && tag.passageDetector == null ? tag.latestSighting() : null;
        if (latest != null && rules.adaptsArrival()) {
            Sighting strongest = ZoneResolver.strongestAntenna(latest);
            tag.enterZoneOf(strongest);
            publish(tag, strongest.lastRead(eventMillis(tag, epochMillis)).arrived(strongest.zone));
        }
    }

    private boolean shouldMove(Sighting sighting, String ownZone, float weight) {
        if (rules.adaptsMoves() && sighting.tag.isSeenInZone()) {
            return MoveDetector.shouldMove(sighting, weight);
        }
        return !ownZone.equals(sighting.zone) && zoneResolver.shouldMove(sighting, ownZone);
    }

    /**
     * Checks the tags that a reader has not read for too long, and emits their {@code departed} or {@code moved}
     * events. Call this whenever that reader's {@code clock} has advanced.
     */
    void expireSightings(ReaderActiveTimeClock clock, long epochMillis) {
        for (Sighting sighting = clock.firstDue(); sighting != null; sighting = clock.firstDue()) {
            TrackedTag tag = sighting.tag;
            arriveIfPending(tag, epochMillis);
            if (!sighting.isSilent && postpone(sighting, tag.gapSeconds)) {
                continue;
            }
            sighting.isSilent = true;
            if (tag.isSilent()) {
                publish(tag, depart(sighting, eventMillis(tag, epochMillis)));
            } else if (!postpone(sighting, sighting.gapSeconds)) {
                tag.removeSighting(sighting);
                publish(tag, moveFrom(sighting, eventMillis(tag, epochMillis)));
            }
        }
    }

    /**
     * Schedules the next departure check of a sighting (one reader's reads of a tag in one zone). The check is due when
     * the tag has gone unread for its departure timeout.
     *
     * @param gapSeconds the longest recent interval between the tag's reads. The timeout is computed from this value
     * @return false if the timeout has already expired, in which case nothing is scheduled
     */
    private boolean postpone(Sighting sighting, float gapSeconds) {
        long remainingNanos = wait.nanos(gapSeconds) - sighting.unseenNanos();
        if (remainingNanos > 0) {
            sighting.clock.postpone(sighting, remainingNanos);
        }
        return remainingNanos > 0;
    }

    /**
     * Returns the timestamp for a tag's event, which is normally {@code epochMillis}. In a recorded or delayed stream,
     * the tag's last read can be later than that. The time of the last read is then returned.
     */
    private long eventMillis(TrackedTag tag, long epochMillis) {
        return isLive ? epochMillis : Math.max(epochMillis, tag.lastSeenEpochMillis);
    }

    private @Nullable TagEvent moveFrom(Sighting expired, long epochMillis) {
        TrackedTag tag = expired.tag;
        boolean hasLostZone = expired.zone.equals(tag.zone) && !tag.isSeenInZone();
        Sighting successor = hasLostZone ? zoneResolver.successor(expired) : null;
        if (successor == null || (rules.adaptsMoves() && !MoveDetector.allowsMove(expired, successor))) {
            return null;
        }
        tag.enterZoneOf(successor);
        return successor.lastRead(epochMillis).moved(successor.zone, expired.zone);
    }

    private @Nullable TagEvent depart(Sighting last, long epochMillis) {
        TrackedTag tag = last.tag;
        tag.removeSightings();
        tags.remove(tag.key);
        PassageDetector passageDetector = tag.passageDetector;
        if (passageDetector != null) {
            tag.passageDetector = null;
            rememberDeparture(tag);
            return pass(last, passageDetector, epochMillis);
        }
        String zone = tag.zone;
        if (zone == null) {
            return null;
        }
        rememberDeparture(tag);
        return eventFor(last, tag.reader, epochMillis)
                .departed(
                        zone,
                        Instant.ofEpochMilli(tag.firstSeenEpochMillis),
                        Instant.ofEpochMilli(tag.lastSeenEpochMillis),
                        tag.readCount);
    }

    private @Nullable TagEvent pass(Sighting last, PassageDetector passageDetector, long epochMillis) {
        PassageDetector.Crossing crossing = passageDetector.finish();
        if (crossing == null) {
            return null;
        }
        if (!crossing.isCertain()) {
            undecidedPassages++;
            return null;
        }
        return eventFor(last, crossing.reader(), epochMillis).passed(crossing.zone(), crossing.fromZone());
    }

    /**
     * Creates an event for a tag.
     *
     * @param last the tag's last sighting
     * @param preferred the reader to name in the event. If the tracker no longer has this reader, the event names the
     *     reader of the last sighting
     */
    private TagEvent eventFor(Sighting last, String preferred, long epochMillis) {
        String reader = isKnownReader.test(preferred) ? preferred : last.clock.reader;
        return TagEvent.of(last.tag.identity, reader, Instant.ofEpochMilli(epochMillis));
    }

    private void rememberDeparture(TrackedTag tag) {
        departed.put(tag.key, tag);
        if (departed.size() > Math.min(REMEMBERED_DEPARTURES, rules.maxTags())) {
            TagId eldest = departed.keySet().iterator().next();
            departed.remove(eldest);
            changes.accept(eldest);
        }
    }

    /**
     * Forgets everything that one reader has read, without emitting events. A tag that only this reader has seen is no
     * longer tracked.
     *
     * @param clock identifies the reader
     */
    void removeSightings(ReaderActiveTimeClock clock) {
        for (Sighting sighting = clock.anySighting(); sighting != null; sighting = clock.anySighting()) {
            TrackedTag tag = sighting.tag;
            tag.removeSighting(sighting);
            if (tag.firstSighting == null) {
                tags.remove(tag.key);
            }
            publish(tag, null);
        }
    }

    /** Forgets a tag without an event. */
    void remove(TagId key) {
        TrackedTag known = tags.remove(key);
        if (known != null) {
            known.removeSightings();
        }
        departed.remove(key);
    }

    /** Adds a tag that was rebuilt from a stored state. */
    void restore(TrackedTag tag) {
        if (tag.firstSighting == null) {
            rememberDeparture(tag);
            return;
        }
        add(tag, null);
        for (Sighting sighting = tag.firstSighting; sighting != null; sighting = sighting.nextOfTag) {
            declareZone(sighting.zone);
        }
        if (tag.zone == null && rules.adaptsArrival()) {
            arriving.add(tag);
        }
    }

    /** Returns the tags that have been read and have not departed. */
    Collection<TrackedTag> tracked() {
        return tags.values();
    }

    /** Returns a tag that is tracked or has departed recently. */
    @Nullable
    TrackedTag find(TagId key) {
        return tags.getOrDefault(key, departed.get(key));
    }

    long undecidedPassages() {
        return undecidedPassages;
    }

    private void publish(TrackedTag tag, @Nullable TagEvent event) {
        changes.accept(tag.key);
        if (event != null) {
            events.accept(event);
        }
    }
}
