package io.github.camelrfid.cli.command.watch;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.InputEvent;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRound;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The data behind the {@code watch} table: one row per tag and reader, and the state of each link and input. Its size is bounded.
 */
final class TagTableModel {
    /** Beyond this number of rows, the least recently read row is evicted. */
    static final int MAX_ROWS = 10_000;

    private static final Duration PRESENT_AFTER_READ = Duration.ofSeconds(3);

    /**
     * The latest event of one tag.
     *
     * @param order the tag's position in the order in which tags were first read, which keeps the row order stable
     * @param seen the time of the latest event, on the monotonic clock
     * @param tid the tag's TID, if any of its events had one
     */
    record Row(
            long order,
            TagEvent last,
            Instant seen,
            long count,
            @Nullable String tid) {
        /**
         * Returns whether the tag is shown as present. If its last event is a read, the tag is present while that read
         * is recent. If its last event is a presence event, the tag is present unless it has departed or passed.
         */
        boolean isPresent(Instant now) {
            return last.type() == EventType.READ
                    ? seen.plus(PRESENT_AFTER_READ).isAfter(now)
                    : last.type() != EventType.DEPARTED && last.type() != EventType.PASSED;
        }
    }

    /**
     * A copy of the model at one moment. The rows of present tags come first. The rows of absent tags follow, with the
     * most recently seen tag first. {@code time} is on the monotonic clock.
     */
    record Snapshot(Instant time, List<Row> rows, List<LinkEvent> links, List<InputEvent> inputs, long events) {}

    /**
     * Identifies a row of the table. {@code tid} is normally null. It is set for a second tag with the same EPC but a
     * different TID, so that this tag gets its own row.
     */
    private record Key(String reader, TagId tagId, @Nullable String tid) {}

    private record Pin(String reader, int number) {}

    private final InstantSource wallClock;
    private final LongSupplier nanoClock;
    private final Map<Key, Row> rows = new LinkedHashMap<>();
    private final Map<String, LinkEvent> links = new LinkedHashMap<>();
    private final Map<Pin, InputEvent> inputs = new LinkedHashMap<>();
    private long eventCount;
    private long changeCount;

    TagTableModel(InstantSource wallClock, LongSupplier nanoClock) {
        this.wallClock = wallClock;
        this.nanoClock = nanoClock;
    }

    synchronized void add(RfidEvent event) {
        changeCount++;
        if (event instanceof TagRound round) {
            round.tags().forEach(this::add);
        } else if (event instanceof LinkEvent link) {
            links.put(link.reader(), link);
            evictOldest(links);
        } else if (event instanceof InputEvent input) {
            inputs.put(new Pin(input.reader(), input.pin()), input);
            eventCount++;
            evictOldest(inputs);
        } else if (event instanceof TagEvent tag) {
            Key key = keyOf(tag);
            int reads = Objects.requireNonNullElse(tag.seenCount(), 1);
            Row before = rows.remove(key);
            Instant seen = monotonicTimeOf(tag);
            rows.put(
                    key,
                    before == null
                            ? new Row(eventCount, tag, seen, reads, tag.tid())
                            : new Row(
                                    before.order(),
                                    tag,
                                    seen,
                                    before.count() + reads,
                                    tag.tid() == null ? before.tid() : tag.tid()));
            eventCount++;
            evictOldest(rows);
        }
    }

    private Key keyOf(TagEvent tag) {
        // For read events, the table has one row for each tag and reader. For presence events such as 'arrived', the
        // key omits the reader, so that a tag keeps its row when it moves between readers.
        Key byEpc = new Key(tag.type() == EventType.READ ? tag.reader() : "", tag.tagId(), null);
        Row first = rows.get(byEpc);
        boolean otherTag = first != null && first.tid() != null && !first.tid().equals(tag.tid());
        return otherTag ? new Key(byEpc.reader(), tag.tagId(), tag.tid()) : byEpc;
    }

    /**
     * Converts an event's time to the monotonic clock, so that later changes of the wall clock do not affect its age.
     * An event from a spool may already be old when it arrives.
     */
    private Instant monotonicTimeOf(TagEvent event) {
        Duration age = Duration.between(event.time(), wallClock.instant());
        return age.isNegative() ? monotonicNow() : monotonicNow().minus(age);
    }

    private Instant monotonicNow() {
        return Instant.EPOCH.plusNanos(nanoClock.getAsLong());
    }

    private static void evictOldest(Map<?, ?> map) {
        if (map.size() > MAX_ROWS) {
            map.remove(map.keySet().iterator().next());
        }
    }

    synchronized long changeCount() {
        return changeCount;
    }

    synchronized Snapshot snapshot() {
        Instant now = monotonicNow();
        Comparator<Row> order = Comparator.comparing((Row row) -> row.isPresent(now) ? Instant.MAX : row.seen())
                .reversed()
                .thenComparingLong(Row::order);
        return new Snapshot(
                now,
                rows.values().stream().sorted(order).toList(),
                List.copyOf(links.values()),
                List.copyOf(inputs.values()),
                eventCount);
    }
}
