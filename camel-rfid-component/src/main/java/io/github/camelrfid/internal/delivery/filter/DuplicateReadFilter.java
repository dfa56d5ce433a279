package io.github.camelrfid.internal.delivery.filter;

import io.github.camelrfid.event.TagId;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Implements {@code repeatAfter}: suppresses further reads of a tag for a fixed interval after the tag was reported.
 */
final class DuplicateReadFilter {
    /** Beyond this many tags, the oldest are forgotten early, because a duplicate is less harmful than a lost read. */
    static final int MAX_TAGS = 1_000_000;

    private final long intervalNanos;
    private final Map<TagId, Long> reportedAt = new LinkedHashMap<>();

    DuplicateReadFilter(Duration interval) {
        this.intervalNanos = interval.toNanos();
    }

    /** Returns true if the tag may be reported now, and in that case starts its next interval. */
    synchronized boolean tryReport(TagId tag, long nowNanos) {
        Iterator<Long> oldestFirst = reportedAt.values().iterator();
        while (oldestFirst.hasNext()
                && (nowNanos - oldestFirst.next() >= intervalNanos || reportedAt.size() > MAX_TAGS)) {
            oldestFirst.remove();
        }
        return reportedAt.putIfAbsent(tag, nowNanos) == null;
    }

    synchronized int size() {
        return reportedAt.size();
    }
}
