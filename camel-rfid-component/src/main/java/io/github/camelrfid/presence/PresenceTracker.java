package io.github.camelrfid.presence;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns the reads of one or more readers into {@code arrived}, {@code moved} and {@code departed} events.
 *
 * <p>A tag's absence is measured in each reader's <em>reading time</em>: the time for which the reader has actually been
 * reading, as reported through {@link #round}, {@link #tick} or {@link #elapse}. While a reader reports no reading time,
 * the tags that it has seen do not depart. A reader is added when its name is first used in a call.
 *
 * <pre>{@code
 * PresenceTracker tracker = new PresenceTracker(PresenceRules.DEFAULT, System.out::println);
 * reads.forEach(read -> tracker.read(read, "dock"));
 * tracker.round("dock-1", start, end, Duration.ofMillis(200));
 * }</pre>
 *
 * <p>A tracker created by a constructor orders reads by their timestamps, which suits a recorded or delayed stream. For
 * reads that are reported as they happen, use {@link #live}, which is not affected by changes to the host's clock.
 *
 * <p>This class is not thread-safe. Callbacks run on the caller's thread, after the tracker's state has been updated. A
 * callback may query the tracker but must not modify it.
 */
public final class PresenceTracker {
    private static final int REMEMBERED_DEPARTURES = 100_000;
    private static final long NANOS_PER_MILLI = 1_000_000;

    private final PresenceRules rules;
    private final ZoneResolver zoneResolver;
    private final Consumer<? super TagEvent> events;
    private final Consumer<? super TagId> changes;
    private final @Nullable LongSupplier nanoClock;
    private final Map<String, ReadingClock> clocks = new HashMap<>();
    private final Map<TagId, TrackedTag> tags = new HashMap<>();
    private final Map<TagId, TrackedTag> departed = new LinkedHashMap<>();
    private long droppedReads;

    /**
     * Creates a tracker that passes each event to {@code events}. An event never names a reader that was removed with
     * {@link #leave}.
     */
    public PresenceTracker(PresenceRules rules, Consumer<? super TagEvent> events) {
        this(rules, events, tagId -> {});
    }

    /**
     * Creates a tracker that also calls {@code changes} for each tag whose {@link #state} has changed or been removed,
     * so that the caller can keep the states in a store.
     */
    public PresenceTracker(PresenceRules rules, Consumer<? super TagEvent> events, Consumer<? super TagId> changes) {
        this(rules, events, changes, null);
    }

    private PresenceTracker(
            PresenceRules rules,
            Consumer<? super TagEvent> events,
            Consumer<? super TagId> changes,
            @Nullable LongSupplier nanoClock) {
        this.rules = rules;
        this.zoneResolver = new ZoneResolver(rules);
        this.events = events;
        this.changes = changes;
        this.nanoClock = nanoClock;
    }

    /**
     * Creates a tracker for input that is reported as it happens, as opposed to a recorded or delayed stream. It bases
     * its decisions on a monotonic clock, and uses the times passed to it only in events and states. The start and end
     * passed to {@link #round} only determine the round's duration.
     *
     * @param nanoClock a monotonic clock in nanoseconds, such as {@code System::nanoTime}
     */
    public static PresenceTracker live(PresenceRules rules, Consumer<? super TagEvent> events, LongSupplier nanoClock) {
        return new PresenceTracker(rules, events, tagId -> {}, nanoClock);
    }

    /**
     * Records a read that was made in a zone. Call this before the {@link #round} or {@link #tick} call that covers the
     * time of the read. A delayed read is ignored if the tag has already departed and the read was made while the tag
     * was still present.
     *
     * @return false if the read was rejected because the tag is new and {@link PresenceRules#maxTags} tags are already
     *     tracked. The caller should report this
     */
    public boolean read(TagEvent read, String zone) {
        long epochMillis = read.time().toEpochMilli();
        long millis = trackerMillis(epochMillis);
        TrackedTag tag = tags.get(read.tagId());
        if (tag == null) {
            if (wasReadBeforeDeparture(read.tagId(), millis)) {
                return true;
            }
            if (tags.size() >= rules.maxTags()) {
                droppedReads++;
                return false;
            }
            tag = new TrackedTag(read.read(), read.reader(), millis, epochMillis);
            tags.put(read.tagId(), tag);
            departed.remove(read.tagId());
        }
        Sighting sighting = tag.record(read.read(), clock(read.reader()), zone, millis, epochMillis);
        String ownZone = tag.zone;
        TagEvent event = null;
        if (ownZone == null && tag.readCount >= rules.arriveAfterReads()) {
            Sighting strongest = zoneResolver.strongest(sighting);
            tag.enterZoneOf(strongest);
            event = (strongest == sighting ? read : strongest.lastRead(epochMillis)).arrived(strongest.zone);
        } else if (ownZone != null && !ownZone.equals(zone) && zoneResolver.shouldMove(sighting, ownZone)) {
            tag.enterZoneOf(sighting);
            event = read.moved(zone, ownZone);
        }
        publish(tag, event);
        return true;
    }

    /**
     * Reports a complete inventory round of a polled reader. Call this after the round's reads, and not for a failed
     * round. The reader's reading time grows by the round's duration plus up to {@code pollDelay} of the wait before
     * the round, but by no more than a third of {@code departAfter}.
     *
     * @param start when the request was sent to the reader, after any wait for the link
     * @param pollDelay the configured delay between rounds
     */
    public void round(String reader, Instant start, Instant end, Duration pollDelay) {
        if (pollDelay.isNegative()) {
            throw new IllegalArgumentException("pollDelay must not be negative: " + pollDelay);
        }
        ReadingClock clock = clock(reader);
        // The host's clock may have been set back during the round.
        Duration length = start.isAfter(end) ? Duration.ZERO : Duration.between(start, end);
        Instant decidingEnd = trackerTime(end);
        clock.onRound(decidingEnd.minus(length), decidingEnd, pollDelay);
        expireSightings(clock, end);
    }

    /**
     * Reports that a pushing reader has been reading since the previous call of this method, and that all reads of that
     * period have been passed to {@link #read}. One call adds at most a third of {@code departAfter} to the reading
     * time, so call this method at shorter intervals than that.
     */
    public void tick(String reader, Instant now) {
        ReadingClock clock = clock(reader);
        clock.tick(trackerTime(now));
        expireSightings(clock, now);
    }

    /** Like {@link #tick}, for a caller that measures the reading time itself. The whole duration counts. */
    public void elapse(String reader, Duration readingTime, Instant now) {
        if (readingTime.isNegative()) {
            throw new IllegalArgumentException("readingTime must not be negative: " + readingTime);
        }
        ReadingClock clock = clock(reader);
        clock.elapse(readingTime);
        expireSightings(clock, now);
    }

    /**
     * Returns true if the reader has seen a tag within its last {@code departAfter} of reading time. Only then can more
     * reading time of this reader cause an event.
     */
    public boolean holdsTags(String reader) {
        ReadingClock clock = clocks.get(reader);
        return clock != null && clock.oldest() != null;
    }

    /**
     * Reports that a reader has stopped reading. The time until the next {@link #tick} or {@link #round} for this
     * reader does not count as reading time.
     */
    public void pause(String reader) {
        clock(reader).pause();
    }

    /**
     * Removes a reader permanently, without emitting events. Tags that only this reader saw are forgotten. A tag in the
     * removed reader's zone that other readers also see stays tracked, and moves when it is read in another zone. Use
     * {@link #pause} for a reader that will return.
     */
    public void leave(String reader) {
        ReadingClock clock = clocks.remove(reader);
        if (clock == null) {
            return;
        }
        for (Sighting sighting = clock.oldest(); sighting != null; sighting = clock.oldest()) {
            sighting.tag.removeSighting(sighting);
            if (sighting.tag.firstSighting == null) {
                tags.remove(sighting.tag.identity.tagId());
            }
            publish(sighting.tag, null);
        }
    }

    /**
     * Returns the tags that are present in any zone, in no particular order. Consume the stream before modifying the
     * tracker.
     */
    public Stream<TagState> present() {
        return tags.values().stream().filter(tag -> tag.zone != null).map(TrackedTag::export);
    }

    /** Like {@link #present()}, for one zone. */
    public Stream<TagState> present(String zone) {
        return tags.values().stream().filter(tag -> zone.equals(tag.zone)).map(TrackedTag::export);
    }

    /** Returns the state of a tag that is present, has been read but has not yet arrived, or has departed recently. */
    public Optional<TagState> state(TagId tagId) {
        return Optional.ofNullable(tags.getOrDefault(tagId, departed.get(tagId)))
                .map(TrackedTag::export);
    }

    /**
     * Restores a tag's {@link #state} from an earlier tracker, replacing any current state and emitting no event. The
     * tag's absence is counted from zero, so a restart can delay a departure but cannot cause a departure.
     *
     * @return false if the state was rejected because {@link PresenceRules#maxTags} tags are already tracked
     */
    public boolean restore(TagState state) {
        TagId tagId = state.tagId();
        TrackedTag known = tags.remove(tagId);
        while (known != null && known.firstSighting != null) {
            known.removeSighting(known.firstSighting);
        }
        departed.remove(tagId);
        long lastMillis = trackerMillis(state.lastSeen().toEpochMilli());
        if (state.stay.sightings().isEmpty()) {
            rememberDeparture(TrackedTag.restore(state.stay, lastMillis, this::clock));
        } else if (tags.size() < rules.maxTags()) {
            tags.put(tagId, TrackedTag.restore(state.stay, lastMillis, this::clock));
        } else {
            return false;
        }
        return true;
    }

    /** Returns the number of tags that count against {@link PresenceRules#maxTags}. */
    public int size() {
        return tags.size();
    }

    /** Returns the number of reads that were rejected because of {@link PresenceRules#maxTags}. */
    public long droppedReads() {
        return droppedReads;
    }

    /** Returns the rules of this tracker. */
    public PresenceRules rules() {
        return rules;
    }

    /**
     * Returns the time on which decisions are based: the monotonic time if the tracker was created with {@link #live},
     * and otherwise the given time.
     */
    private Instant trackerTime(Instant given) {
        return nanoClock == null ? given : Instant.EPOCH.plusNanos(nanoClock.getAsLong());
    }

    private long trackerMillis(long givenEpochMillis) {
        return nanoClock == null ? givenEpochMillis : Math.floorDiv(nanoClock.getAsLong(), NANOS_PER_MILLI);
    }

    private ReadingClock clock(String reader) {
        ReadingClock clock = clocks.get(reader);
        if (clock == null) {
            clock = new ReadingClock(reader, rules.departAfter());
            clocks.put(reader, clock);
        }
        return clock;
    }

    private void expireSightings(ReadingClock clock, Instant now) {
        for (Sighting sighting = clock.firstExpired(); sighting != null; sighting = clock.firstExpired()) {
            sighting.tag.removeSighting(sighting);
            // In a recorded stream, an event is never dated before the tag's last read. A tracker created with live()
            // uses the caller's time unchanged.
            long epochMillis = nanoClock == null
                    ? Math.max(now.toEpochMilli(), sighting.tag.lastSeenEpochMillis)
                    : now.toEpochMilli();
            publish(sighting.tag, onSightingExpired(sighting, epochMillis));
        }
    }

    private @Nullable TagEvent onSightingExpired(Sighting expired, long millis) {
        TrackedTag tag = expired.tag;
        String zone = tag.zone;
        if (tag.firstSighting == null) {
            tags.remove(tag.identity.tagId());
            return zone == null ? null : depart(expired, zone, millis);
        }
        Sighting successor = expired.zone.equals(zone) && !tag.isSeenInZone() ? zoneResolver.successor(expired) : null;
        if (successor == null) {
            return null;
        }
        tag.enterZoneOf(successor);
        return successor.lastRead(millis).moved(successor.zone, expired.zone);
    }

    private TagEvent depart(Sighting last, String zone, long millis) {
        TrackedTag tag = last.tag;
        rememberDeparture(tag);
        String reader = clocks.containsKey(tag.reader) ? tag.reader : last.clock.reader;
        return TagEvent.of(tag.identity, reader, Instant.ofEpochMilli(millis))
                .departed(
                        zone,
                        Instant.ofEpochMilli(tag.firstSeenEpochMillis),
                        Instant.ofEpochMilli(tag.lastSeenEpochMillis),
                        tag.readCount);
    }

    private void rememberDeparture(TrackedTag tag) {
        departed.put(tag.identity.tagId(), tag);
        if (departed.size() > Math.min(REMEMBERED_DEPARTURES, rules.maxTags())) {
            TagId eldest = departed.keySet().iterator().next();
            departed.remove(eldest);
            changes.accept(eldest);
        }
    }

    /**
     * Returns true if the tag has departed and this delayed read was made while the tag was still present. A tracker
     * created with {@link #live} receives no delayed reads.
     */
    private boolean wasReadBeforeDeparture(TagId tagId, long millis) {
        TrackedTag stay = departed.get(tagId);
        long tail = zoneResolver.tailMillis();
        return nanoClock == null
                && stay != null
                && millis >= stay.firstMillis - tail
                && millis <= stay.lastMillis + tail;
    }

    private void publish(TrackedTag tag, @Nullable TagEvent event) {
        changes.accept(tag.identity.tagId());
        if (event != null) {
            events.accept(event);
        }
    }
}
