package io.github.camelrfid.cli;

import io.github.camelrfid.event.EventType;
import io.github.camelrfid.event.LinkEvent;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRound;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What the table knows: a row for each tag at each reader, and each link's state. Its memory is bounded. */
final class Tally {
    /** Past so many, the row that has gone longest without a read is forgotten. */
    static final int MAX_ROWS = 10_000;

    private static final Duration FRESH = Duration.ofSeconds(3);

    /** @param order the place among all rows by first sight, which keeps rows from jumping */
    record Row(long order, TagEvent last, long count) {
        /** Presence says when a tag has gone. Without it, a tag has gone when its reads have. */
        boolean isPresent(Instant now) {
            return last.type() == EventType.READ
                    ? last.time().plus(FRESH).isAfter(now)
                    : last.type() != EventType.DEPARTED;
        }
    }

    /** Tags that are there come first, then those that went last. */
    record Snapshot(Instant time, List<Row> rows, List<LinkEvent> links, long events) {}

    private record Key(String reader, TagId tagId) {}

    private final Map<Key, Row> rows = new LinkedHashMap<>();
    private final Map<String, LinkEvent> links = new LinkedHashMap<>();
    private long events;
    private long changes;

    synchronized void add(RfidEvent event) {
        changes++;
        if (event instanceof TagRound round) {
            round.tags().forEach(this::add);
        } else if (event instanceof LinkEvent link) {
            links.put(link.reader(), link);
            trim(links);
        } else if (event instanceof TagEvent tag) {
            // Presence follows a tag from reader to reader.
            Key key = new Key(tag.type() == EventType.READ ? tag.reader() : "", tag.tagId());
            Row before = rows.remove(key);
            rows.put(key, before == null ? new Row(events, tag, 1) : new Row(before.order(), tag, before.count() + 1));
            events++;
            trim(rows);
        }
    }

    private static void trim(Map<?, ?> map) {
        if (map.size() > MAX_ROWS) {
            map.remove(map.keySet().iterator().next());
        }
    }

    synchronized long changes() {
        return changes;
    }

    synchronized Snapshot snapshot(Instant now) {
        Comparator<Row> order = Comparator.comparing((Row row) ->
                        row.isPresent(now) ? Instant.MAX : row.last().time())
                .reversed()
                .thenComparingLong(Row::order);
        return new Snapshot(now, rows.values().stream().sorted(order).toList(), List.copyOf(links.values()), events);
    }
}
