package io.github.camelrfid.internal.delivery.filter;

import io.github.camelrfid.event.TagId;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/** Remembers which tags were reported lately, and forgets each when it may be reported again. */
final class DuplicateReadFilter {
    /** Past this, the oldest are forgotten early: a repeat does less harm than a lost read. */
    static final int MAX_TAGS = 1_000_000;

    private final long intervalNanos;
    private final Map<TagId, Long> reportedAt = new LinkedHashMap<>();

    DuplicateReadFilter(Duration pause) {
        this.intervalNanos = pause.toNanos();
    }

    /** Whether the tag is due, which counts as its report. */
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
