package io.github.camelrfid.cli.command.watch;

import io.github.camelrfid.event.EventType;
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
import java.util.function.LongSupplier;

/** What the table knows: a row for each tag at each reader, and each link's state. Its memory is bounded. */
final class TagTableModel {
    /** Past so many, the row that has gone longest without a read is forgotten. */
    static final int MAX_ROWS = 10_000;

    private static final Duration PRESENT_AFTER_READ = Duration.ofSeconds(3);

    /**
     * @param order the place among all rows by first sight, which keeps rows from jumping
     * @param seen when the last event happened, on the monotonic clock
     */
    record Row(long order, TagEvent last, Instant seen, long count) {
        /** Presence says when a tag has gone. Without it, a tag has gone when its reads have. */
        boolean isPresent(Instant now) {
            return last.type() == EventType.READ
                    ? seen.plus(PRESENT_AFTER_READ).isAfter(now)
                    : last.type() != EventType.DEPARTED;
        }
    }

    /** Tags that are there come first, then those that went last. The time is on the monotonic clock. */
    record Snapshot(Instant time, List<Row> rows, List<LinkEvent> links, long events) {}

    private record Key(String reader, TagId tagId) {}

    private final InstantSource wallClock;
    private final LongSupplier nanoClock;
    private final Map<Key, Row> rows = new LinkedHashMap<>();
    private final Map<String, LinkEvent> links = new LinkedHashMap<>();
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
        } else if (event instanceof TagEvent tag) {
            // Presence follows a tag from reader to reader.
            Key key = new Key(tag.type() == EventType.READ ? tag.reader() : "", tag.tagId());
            Row before = rows.remove(key);
            Instant seen = monotonicTimeOf(tag);
            rows.put(
                    key,
                    before == null
                            ? new Row(eventCount, tag, seen, 1)
                            : new Row(before.order(), tag, seen, before.count() + 1));
            eventCount++;
            evictOldest(rows);
        }
    }

    /** An event from a spool can be old when it arrives. From then on, a step of the wall clock does not change its age. */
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
                now, rows.values().stream().sorted(order).toList(), List.copyOf(links.values()), eventCount);
    }
}
