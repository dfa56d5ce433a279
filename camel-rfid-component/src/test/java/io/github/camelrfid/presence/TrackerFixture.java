package io.github.camelrfid.presence;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagType;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A tracker with a simulated clock, an in-memory state store, and a record of its events. */
final class TrackerFixture {
    static final Instant START = Instant.parse("2026-01-05T08:00:00Z");
    static final int STEP_MILLIS = 200;

    final List<TagEvent> events = new ArrayList<>();
    final Map<TagId, String> store = new HashMap<>();
    PresenceTracker tracker;
    long millis;

    TrackerFixture(PresenceRules rules) {
        tracker = newTracker(rules);
    }

    static TagId id(int tag) {
        return TagId.of(ByteBuffer.allocate(12).putInt(8, tag).array());
    }

    static TagEvent event(int tag, String reader, @Nullable Integer rssiDbm, long millis) {
        TagRead read = new TagRead(TagType.GEN2, id(tag), 0x3000, 1, rssiDbm, null);
        return TagEvent.of(read, reader, START.plusMillis(millis));
    }

    /** Records a read. The readers {@code dock} and {@code dock-2} are both in the zone {@code dock}. */
    boolean read(int tag, String reader, @Nullable Integer rssiDbm) {
        return tracker.read(event(tag, reader, rssiDbm, millis), reader.split("-", 2)[0]);
    }

    /**
     * Advances the clock by {@code seconds}. Five times per simulated second, runs {@code reads} and then calls {@link
     * PresenceTracker#tick} for each reader.
     */
    void run(double seconds, Runnable reads, String... readers) {
        for (long end = millis + Math.round(seconds * 1000); millis < end; ) {
            millis += STEP_MILLIS;
            reads.run();
            for (String reader : readers) {
                tracker.tick(reader, START.plusMillis(millis));
            }
        }
    }

    void idle(double seconds, String... readers) {
        run(seconds, () -> {}, readers);
    }

    /** Simulates one inventory round of the reader {@code dock}. The tags are read at the start of the round. */
    void round(long waitMillis, long lengthMillis, long plannedWaitMillis, int... tags) {
        millis += waitMillis;
        Instant start = START.plusMillis(millis);
        Arrays.stream(tags).forEach(tag -> read(tag, "dock", null));
        millis += lengthMillis;
        tracker.round("dock", start, START.plusMillis(millis), Duration.ofMillis(plannedWaitMillis));
    }

    /** Replaces the tracker with a new one that is restored from the store. */
    void restart() {
        tracker = newTracker(tracker.rules());
        List.copyOf(store.values()).forEach(json -> tracker.restore(TagState.fromJson(json)));
    }

    List<String> eventSummaries() {
        return events.stream().map(event -> event.type() + " " + event.zone()).toList();
    }

    TagEvent last() {
        return events.get(events.size() - 1);
    }

    private PresenceTracker newTracker(PresenceRules rules) {
        return new PresenceTracker(rules, events::add, this::save);
    }

    private void save(TagId tagId) {
        store.compute(
                tagId, (key, old) -> tracker.state(key).map(TagState::toJson).orElse(null));
    }
}
