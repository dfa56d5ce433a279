package io.github.camelrfid.cli.command.track;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.presence.PresenceRules;
import io.github.camelrfid.presence.PresenceTracker;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Replays recorded reads through a presence tracker, which derives events such as {@code arrived} and {@code departed}.
 * A simulated clock follows the recorded times, so each derived event gets the time that it would have had in a live
 * route.
 */
final class PresenceReplay {
    static final int MAX_READERS = 1000;

    /**
     * Between two recorded events, the simulated clock advances in steps of {@code departAfter} divided by this number.
     * That is 50 ms by default.
     */
    private static final int STEPS_PER_WAIT = 60;

    /** The step of the simulated clock while a new tag has been read but its {@code arrived} event is still delayed. */
    private static final long ARRIVAL_STEP_MILLIS = 10;

    private enum Mode {
        /** The file has single reads, not polls. All time without a read counts towards a tag's departure. */
        READING,
        /** The file lists each poll of the reader. Only completed polls count towards a tag's departure. */
        POLLED,
        OFFLINE
    }

    private static final class ReaderState {
        private Mode mode = Mode.READING;
        private long lastRoundMillis;
    }

    private final PresenceTracker tracker;
    private final ZoneMap zones;
    private final PresenceReplaySummary summary;
    private final long stepMillis;
    private final Map<String, ReaderState> readers = new LinkedHashMap<>();
    private long nowMillis;

    PresenceReplay(PresenceRules rules, ZoneMap zones, PresenceReplaySummary summary, Consumer<TagEvent> events) {
        this.tracker = PresenceTracker.live(
                rules, events.andThen(summary::onEvent), () -> TimeUnit.MILLISECONDS.toNanos(nowMillis));
        this.zones = zones;
        this.summary = summary;
        this.stepMillis = Math.max(1, rules.departAfter().toMillis() / STEPS_PER_WAIT);
        zones.listedZones().forEach(tracker::declareZone);
    }

    static List<TagEvent> readsOf(RfidEvent event) {
        if (event instanceof TagRound round) {
            return round.tags();
        }
        return event instanceof TagEvent read ? List.of(read) : List.of();
    }

    /**
     * Tells the presence tracker about the zones of an event's reads, and registers the event's reader. Call this
     * before the replay, so that the tracker knows its zones in advance, as it does in a live route.
     *
     * @return false if the file has now named more than {@link #MAX_READERS} readers
     */
    boolean announce(RfidEvent event) {
        readers.computeIfAbsent(event.reader(), name -> new ReaderState());
        readsOf(event).forEach(read -> tracker.declareZone(zones.zoneOf(event.reader(), read.antenna())));
        return readers.size() <= MAX_READERS;
    }

    /** Replays an event. The events must come in the order of their times. */
    void play(RfidEvent event) {
        advanceTo(event.time().toEpochMilli());
        String name = event.reader();
        ReaderState reader = readers.computeIfAbsent(name, key -> new ReaderState());
        readsOf(event).forEach(read -> read(TagEvent.of(read.read(), name, now())));
        if (event instanceof TagRound round) {
            endRound(round, reader);
        } else if (event instanceof TagEvent) {
            reader.mode = Mode.READING;
            // The tracker starts to time a tag's absence at the first elapse() call after the tag's read. Call it now
            // with a duration of zero, so that the timing starts at this read and not one clock step later.
            tracker.elapse(name, Duration.ZERO, now());
        } else if (event instanceof LinkEvent) {
            reader.mode = event.type() == EventType.LINK_DOWN ? Mode.OFFLINE : Mode.READING;
            tracker.pause(name);
        }
    }

    private void read(TagEvent read) {
        String zone = zones.zoneOf(read.reader(), read.antenna());
        tracker.read(read, zone);
        summary.onRead(read, zone, tracker.size());
    }

    private void endRound(TagRound round, ReaderState reader) {
        if (round.incomplete()) {
            tracker.pause(round.reader());
        } else {
            long delayMillis = reader.mode == Mode.POLLED ? nowMillis - reader.lastRoundMillis : 0;
            tracker.round(round.reader(), now(), now(), Duration.ofMillis(delayMillis));
        }
        reader.mode = Mode.POLLED;
        reader.lastRoundMillis = nowMillis;
    }

    /**
     * Advances the simulated clock without further reads until all tags have departed, and returns the summary to
     * print.
     */
    List<String> finish() {
        readers.values().forEach(reader -> reader.mode = Mode.READING);
        advanceTo(Long.MAX_VALUE);
        return summary.lines(tracker);
    }

    /**
     * Advances the simulated clock to {@code millis}. As long as an arrival or departure is pending, the clock takes
     * small steps, so that the event gets the right time. When none is pending, the clock jumps to {@code millis}.
     */
    private void advanceTo(long millis) {
        boolean isWaiting = true;
        while (nowMillis < millis && isWaiting) {
            long step = tracker.hasPendingArrivals() ? Math.min(stepMillis, ARRIVAL_STEP_MILLIS) : stepMillis;
            Duration passed = Duration.ofMillis(Math.min(step, millis - nowMillis));
            nowMillis += passed.toMillis();
            tracker.decideArrivals(now());
            isWaiting = tracker.hasPendingArrivals();
            for (Map.Entry<String, ReaderState> reader : readers.entrySet()) {
                if (reader.getValue().mode == Mode.READING && tracker.holdsTags(reader.getKey())) {
                    tracker.elapse(reader.getKey(), passed, now());
                    isWaiting = true;
                }
            }
        }
        nowMillis = millis;
    }

    private Instant now() {
        return Instant.ofEpochMilli(nowMillis);
    }
}
