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
 * Turns the reads of a site's readers into {@code arrived}, {@code moved} and {@code departed} events.
 *
 * <p>Absence is measured in each reader's own <em>reading time</em>, which passes only in {@link #round}, {@link
 * #tick} and {@link #elapse}. A reader that reports none loses no tag. A reader joins by being named in any call.
 *
 * <pre>{@code
 * PresenceTracker tracker = new PresenceTracker(PresenceRules.DEFAULT, System.out::println);
 * reads.forEach(read -> tracker.read(read, "dock"));
 * tracker.round("dock-1", start, end, Duration.ofMillis(200));
 * }</pre>
 *
 * <p>A tracker from a constructor orders reads by the times that they carry, which suits a recorded or delayed stream.
 * For reads as they happen, use {@link #live}, which a step of the host's clock does not disturb.
 *
 * <p>It is not thread-safe. It calls back on the caller's thread, once its own state is up to date. A callback may ask
 * it questions, but must not change it.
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

    /** A tracker that gives each event to {@code events}. An event always names a reader that has not left. */
    public PresenceTracker(PresenceRules rules, Consumer<? super TagEvent> events) {
        this(rules, events, tagId -> {});
    }

    /** A tracker that also tells {@code changes} of each tag whose {@link #state} is new or gone, for a store. */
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
     * Creates a tracker that is told of each read, round and tick as it happens, and decides by a monotonic clock. The
     * times passed to it only appear in events and states. Of a round's start and end, only the difference counts.
     *
     * @param nanoClock a monotonic clock in nanoseconds, such as {@code System::nanoTime}
     */
    public static PresenceTracker live(PresenceRules rules, Consumer<? super TagEvent> events, LongSupplier nanoClock) {
        return new PresenceTracker(rules, events, tagId -> {}, nanoClock);
    }

    /**
     * Takes a read that was made in a zone. Give it before the round or tick that covers it. A late read from a stay
     * that has already ended is passed over.
     *
     * @return false if the tag is new and {@link PresenceRules#maxTags} are tracked already: the caller should report it
     */
    public boolean read(TagEvent read, String zone) {
        long epochMillis = read.time().toEpochMilli();
        long millis = trackerMillis(epochMillis);
        TrackedTag tag = tags.get(read.tagId());
        if (tag == null) {
            if (belongsToEndedStay(read.tagId(), millis)) {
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
     * Reports a polling reader's complete round, after its reads. Do not report one that failed. Its reading time is
     * its length and up to {@code pollDelay} of the wait before it, but at most a third of {@code departAfter}.
     *
     * @param start when the reader was asked, after any wait for the link
     * @param pollDelay the planned wait between rounds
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
     * Reports that a pushing reader has been reading since its last tick, and that those reads have been given. One tick
     * counts for at most a third of {@code departAfter}, so tick more often than that.
     */
    public void tick(String reader, Instant now) {
        ReadingClock clock = clock(reader);
        clock.tick(trackerTime(now));
        expireSightings(clock, now);
    }

    /** As {@link #tick}, for a caller that measures a reader's reading time itself. All of it counts. */
    public void elapse(String reader, Duration readingTime, Instant now) {
        if (readingTime.isNegative()) {
            throw new IllegalArgumentException("readingTime must not be negative: " + readingTime);
        }
        ReadingClock clock = clock(reader);
        clock.elapse(readingTime);
        expireSightings(clock, now);
    }

    /** Whether a reader has seen a tag and not yet missed it, so that its reading time matters. */
    public boolean holdsTags(String reader) {
        ReadingClock clock = clocks.get(reader);
        return clock != null && clock.oldest() != null;
    }

    /** Reports that a reader has stopped reading: the time up to its next tick or round does not count. */
    public void pause(String reader) {
        clock(reader).pause();
    }

    /**
     * Takes a reader out for good, with no event. Tags that only it saw are forgotten, and the others move when another
     * zone reads them. For a reader that will be back, {@link #pause} instead.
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

    /** The tags that are in any zone now, in no order. Use the stream up before the tracker is changed. */
    public Stream<TagState> present() {
        return tags.values().stream().filter(tag -> tag.zone != null).map(TrackedTag::export);
    }

    /** As {@link #present()}, for one zone. */
    public Stream<TagState> present(String zone) {
        return tags.values().stream().filter(tag -> zone.equals(tag.zone)).map(TrackedTag::export);
    }

    /** What is known of a tag that is present, has yet to arrive, or departed not long ago. */
    public Optional<TagState> state(TagId tagId) {
        return Optional.ofNullable(tags.getOrDefault(tagId, departed.get(tagId)))
                .map(TrackedTag::export);
    }

    /**
     * Takes a tag's {@link #state} from an earlier tracker, in place of what this one knows of it, with no event. Its
     * absence is counted from zero, so a restart can delay a departure but not cause one.
     *
     * @return false as for {@link #read}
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

    /** How many tags count against {@link PresenceRules#maxTags}. */
    public int size() {
        return tags.size();
    }

    /** How many reads have been turned away at that limit. */
    public long droppedReads() {
        return droppedReads;
    }

    /** The rules that it was made with. */
    public PresenceRules rules() {
        return rules;
    }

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
            // In a stream, an event never precedes the tag's last read. A live event shows the host's clock as it is.
            long epochMillis = nanoClock == null
                    ? Math.max(now.toEpochMilli(), sighting.tag.lastSeenEpochMillis)
                    : now.toEpochMilli();
            publish(sighting.tag, onSightingExpired(sighting, epochMillis));
        }
    }

    private @Nullable TagEvent onSightingExpired(Sighting lapsed, long millis) {
        TrackedTag tag = lapsed.tag;
        String zone = tag.zone;
        if (tag.firstSighting == null) {
            tags.remove(tag.identity.tagId());
            return zone == null ? null : depart(lapsed, zone, millis);
        }
        Sighting successor = lapsed.zone.equals(zone) && !tag.isSeenInZone() ? zoneResolver.successor(lapsed) : null;
        if (successor == null) {
            return null;
        }
        tag.enterZoneOf(successor);
        return successor.lastRead(millis).moved(successor.zone, lapsed.zone);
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

    /** A live tracker gets no late reads. */
    private boolean belongsToEndedStay(TagId tagId, long millis) {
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
