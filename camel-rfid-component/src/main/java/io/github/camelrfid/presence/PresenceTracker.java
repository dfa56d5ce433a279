package io.github.camelrfid.presence;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns the reads of one or more readers into {@code arrived}, {@code moved} and {@code departed} events, or with
 * {@link PresenceRules#withPassages} into {@code passed} events.
 *
 * <p>A tag's absence is measured in each reader's <em>reading time</em>: the time for which the reader has actually been
 * reading, as reported through {@link #round}, {@link #tick} or {@link #elapse}. While a reader reports no reading time,
 * the tags that it has seen do not depart. A reader is added when its name is first used in a call.
 *
 * <pre>{@code
 * PresenceTracker tracker = new PresenceTracker(PresenceRules.ADAPTIVE, System.out::println);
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
    private static final long NANOS_PER_MILLI = 1_000_000;

    private final PresenceRules rules;
    private final TagLifecycle tags;
    private final @Nullable LongSupplier nanoClock;
    private final Map<String, ReaderActiveTimeClock> clocks = new HashMap<>();
    private long droppedReads;

    /**
     * Creates a tracker that passes each event to {@code events}. An event never names a reader that was removed with
     * {@link #leave}.
     */
    public PresenceTracker(PresenceRules rules, Consumer<? super TagEvent> events) {
        this(rules, events, tagId -> {});
    }

    /**
     * Creates a tracker that also calls {@code changes} with the {@linkplain PresenceRules#keyOf key} of each tag whose
     * {@link #state} has changed or been removed, so that the caller can keep the states in a store.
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
        this.tags = new TagLifecycle(rules, nanoClock != null, clocks::containsKey, events, changes);
        this.nanoClock = nanoClock;
    }

    /**
     * Creates a tracker for reads that are reported as they happen, and not from a recording or a delayed stream. This
     * tracker measures time with {@code nanoClock}, so a change of the host's clock does not affect it. The timestamps
     * that you pass are only copied into events and states. The exception is {@link #round}, which computes the round's
     * duration from its start and end.
     *
     * @param nanoClock a monotonic clock in nanoseconds, such as {@code System::nanoTime}
     */
    public static PresenceTracker live(PresenceRules rules, Consumer<? super TagEvent> events, LongSupplier nanoClock) {
        return new PresenceTracker(rules, events, tagId -> {}, nanoClock);
    }

    /**
     * Tells the tracker about a zone before the first read in that zone. This matters with
     * {@link PresenceRules#ADAPTIVE}: if the tracker knows several zones, it delays each arrival briefly to find the
     * zone with the strongest signal.
     */
    public void declareZone(String zone) {
        tags.declareZone(zone);
    }

    /**
     * Records a read that was made in a zone. Call this method for all reads that have arrived before you advance the
     * time with {@link #round} or {@link #tick}.
     *
     * <p>A read can reach the tracker late, after its tag has departed. The tracker ignores such a read if it was made
     * while the tag was still present. A tracker with a {@code nanoClock} treats it as a new read instead.
     *
     * @return false if the read was rejected because the tag is new and {@link PresenceRules#maxTags} tags are already
     *     tracked. The caller should report the rejected read
     */
    public boolean read(TagEvent read, String zone) {
        boolean isAccepted = tags.read(
                read, clock(read.reader()), zone, trackerMillis(read.time().toEpochMilli()));
        droppedReads += isAccepted ? 0 : 1;
        return isAccepted;
    }

    /**
     * Returns whether the tracker may be holding back an {@code arrived} event. If it returns false, you need not call
     * {@link #decideArrivals}.
     */
    public boolean hasPendingArrivals() {
        return tags.hasPendingArrivals();
    }

    /**
     * Emits the {@code arrived} events whose delay has ended. The tracker delays each arrival briefly, so that it can
     * choose the zone that reads the tag best.
     *
     * <p>{@link #read}, {@link #round}, {@link #tick} and {@link #elapse} also emit these events. You need this method
     * only if more than 100 ms can pass between those calls.
     */
    public void decideArrivals(Instant now) {
        tags.decideArrivals(trackerMillis(now.toEpochMilli()), now.toEpochMilli());
    }

    /**
     * Emits all delayed {@code arrived} events now, each in the zone that has read the tag most strongly so far. Call
     * this when there is no time to wait for reads from other zones, for example before {@link #leave}.
     */
    public void flushArrivals(Instant now) {
        tags.flushArrivals(now.toEpochMilli());
    }

    /**
     * Reports that a polled reader has completed an inventory round. Call this after passing the round's reads to
     * {@link #read}. Do not call it for a failed round.
     *
     * <p>If the round missed a tag, the tag's absence grows by the round's duration plus the pause before the round. At
     * most {@code pollDelay} of the pause is counted. One round adds at most a third of {@code departAfter}.
     *
     * @param start when the request was sent to the reader, after any wait for the link
     * @param pollDelay the configured delay between rounds
     */
    public void round(String reader, Instant start, Instant end, Duration pollDelay) {
        if (pollDelay.isNegative()) {
            throw new IllegalArgumentException("pollDelay must not be negative: " + pollDelay);
        }
        ReaderActiveTimeClock clock = clock(reader);
        // The start can be later than the end if the host's clock was set back during the round.
        Duration length = start.isAfter(end) ? Duration.ZERO : Duration.between(start, end);
        Instant decidingEnd = trackerTime(end);
        clock.onRound(decidingEnd.minus(length), decidingEnd, pollDelay);
        if (clocks.size() == 1 && pollDelay.toSeconds() > 0) {
            // Arrivals are normally delayed to collect more reads. Here no more reads can come in time, because there
            // is only one reader and its next poll is at least a second away.
            flushArrivals(end);
        }
        onReadingTime(clock, end);
    }

    /**
     * Reports that a pushing reader has been reading since the previous tick. Pass all reads of that period to
     * {@link #read} first. One tick adds at most a third of {@code departAfter} to a tag's absence. Call this method at
     * least that often, or tags depart late.
     */
    public void tick(String reader, Instant now) {
        ReaderActiveTimeClock clock = clock(reader);
        clock.tick(trackerTime(now));
        onReadingTime(clock, now);
    }

    /**
     * Reports that a reader has spent {@code readingTime} reading since the last report. Use this instead of
     * {@link #tick} if you measure the reading time yourself. A value above {@code departAfter} is treated as
     * {@code departAfter}.
     */
    public void elapse(String reader, Duration readingTime, Instant now) {
        if (readingTime.isNegative()) {
            throw new IllegalArgumentException("readingTime must not be negative: " + readingTime);
        }
        ReaderActiveTimeClock clock = clock(reader);
        clock.elapse(readingTime);
        onReadingTime(clock, now);
    }

    /**
     * Returns whether any tracked tag has a recorded read from this reader. If none has, you can skip {@link #elapse}
     * for this reader, because that call could not make any tag depart or move.
     */
    public boolean holdsTags(String reader) {
        ReaderActiveTimeClock clock = clocks.get(reader);
        return clock != null && clock.anySighting() != null;
    }

    /**
     * Reports that a reader has stopped reading. The time until the next {@link #tick} or {@link #round} for this
     * reader does not count towards any tag's departure.
     */
    public void pause(String reader) {
        clock(reader).pause();
    }

    /**
     * Removes a reader permanently, without emitting events. Tags that only this reader saw are forgotten. Tags that
     * another reader also sees stay present. If such a tag is in the removed reader's zone, it stays there until a read
     * moves it. Use {@link #pause} for a reader that will return.
     */
    public void leave(String reader) {
        ReaderActiveTimeClock clock = clocks.remove(reader);
        if (clock != null) {
            tags.removeSightings(clock);
        }
    }

    /**
     * Returns the tags that are present in any zone, in no particular order. Consume the stream before modifying the
     * tracker.
     */
    public Stream<TagState> present() {
        return tags.tracked().stream().filter(tag -> tag.zone != null).map(TrackedTag::export);
    }

    /** Like {@link #present()}, for one zone. */
    public Stream<TagState> present(String zone) {
        return tags.tracked().stream().filter(tag -> zone.equals(tag.zone)).map(TrackedTag::export);
    }

    /**
     * Returns a tag's state, or empty if the tag is not tracked. Besides the present tags, the tracker keeps tags that
     * have not arrived yet and tags that have departed recently.
     *
     * @param key the tag's id or, if tags are identified by their TIDs, the result of {@link PresenceRules#keyOf}
     */
    public Optional<TagState> state(TagId key) {
        return Optional.ofNullable(tags.find(key)).map(TrackedTag::export);
    }

    /**
     * Restores a tag from the {@link #state} that an earlier tracker returned, without emitting an event. Any current
     * state of the tag is replaced. The time for which the tag has gone unread starts again at zero, so a restart can
     * delay a departure but cannot cause one. With adaptive rules, the tag's departure timeout is learned again, as for
     * a new tag.
     *
     * @return false if the state was rejected because {@link PresenceRules#maxTags} tags are already tracked
     */
    public boolean restore(TagState state) {
        TagId key = rules.keyOf(state.read());
        tags.remove(key);
        if (!state.stay.sightings().isEmpty() && size() >= rules.maxTags()) {
            return false;
        }
        long lastMillis = trackerMillis(state.lastSeen().toEpochMilli());
        tags.restore(TrackedTag.restore(key, state.stay, lastMillis, this::clock));
        return true;
    }

    /** Returns the number of tags that count against {@link PresenceRules#maxTags}. */
    public int size() {
        return tags.tracked().size();
    }

    /** Returns the number of reads that were rejected because of {@link PresenceRules#maxTags}. */
    public long droppedReads() {
        return droppedReads;
    }

    /**
     * Returns the number of tags that seemed to cross from one zone to another, but left too little evidence for a
     * {@code passed} event.
     */
    public long undecidedPassages() {
        return tags.undecidedPassages();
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

    private ReaderActiveTimeClock clock(String reader) {
        ReaderActiveTimeClock clock = clocks.get(reader);
        if (clock == null) {
            clock = new ReaderActiveTimeClock(reader, rules.departAfter());
            clocks.put(reader, clock);
        }
        return clock;
    }

    private void onReadingTime(ReaderActiveTimeClock clock, Instant now) {
        clock.onReport(trackerMillis(now.toEpochMilli()));
        decideArrivals(now);
        tags.expireSightings(clock, now.toEpochMilli());
    }
}
