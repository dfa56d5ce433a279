package io.github.camelrfid.internal.delivery.filter;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.heap.HeapLimit;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Implements {@code repeatAfter}: suppresses further reads of a tag for a fixed interval after the tag was reported.
 */
final class DuplicateReadFilter {
    private static final Logger LOG = LoggerFactory.getLogger(DuplicateReadFilter.class);

    private final long intervalNanos;
    private final boolean identifyByTid;

    /** Beyond this many tags, the oldest are forgotten early, because a duplicate is less harmful than a lost read. */
    private final long maxTags;

    private final Map<TagKey, Long> reportedAt = new LinkedHashMap<>();
    private boolean warned;

    DuplicateReadFilter(Duration interval, boolean identifyByTid, long heapBytes) {
        this.intervalNanos = interval.toNanos();
        this.identifyByTid = identifyByTid;
        this.maxTags = HeapLimit.REMEMBERED_TAGS.valueFor(heapBytes);
    }

    /**
     * Returns false if the tag was already reported within the {@code repeatAfter} interval. Otherwise records that the
     * tag is reported now, and returns true.
     */
    synchronized boolean tryReport(TagRead read, long nowNanos) {
        if (reportedAt.size() > maxTags && !warned) {
            warned = true;
            LOG.warn(
                    "repeatAfter remembers at most {} tags of a reader with this heap, so the oldest tags are reported"
                            + " again early. Shorten repeatAfter, or filter the reads with ids or minRssi",
                    maxTags);
        }
        Iterator<Long> oldestFirst = reportedAt.values().iterator();
        while (oldestFirst.hasNext()
                && (nowNanos - oldestFirst.next() >= intervalNanos || reportedAt.size() > maxTags)) {
            oldestFirst.remove();
        }
        return reportedAt.putIfAbsent(TagKey.of(read, identifyByTid), nowNanos) == null;
    }

    synchronized int size() {
        return reportedAt.size();
    }
}
