package io.github.camelrfid.internal.presence;

import io.github.camelrfid.presence.PresenceRules;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Estimates the heap that each tag of one presence group takes, and accounts for the group's tags in the
 * {@link TagHeapBudget}. The caller must hold the group's monitor, except to read {@link #trackedTags()}.
 */
final class PresenceGroupCapacity {
    private static final Logger LOG = LoggerFactory.getLogger(PresenceGroupCapacity.class);

    /** The heap for one tracked tag, including spare space for its events and for the garbage collector. */
    private static final int BYTES_PER_TAG = 370;

    /**
     * The bytes of heap that hold one tag's recent reads in one zone. The estimate counts at most four zones for a tag,
     * because a tag is seldom within the range of more.
     */
    private static final int BYTES_PER_ZONE = 90;

    private static final int MAX_ZONES_PER_TAG = 4;
    private static final int BYTES_FOR_TID = 150;
    private static final int BYTES_FOR_PASSAGES = 350;
    private static final int BYTES_FOR_STORE = 200;
    private static final int BYTES_FOR_VIEW = 200;

    private final TagHeapBudget budget;
    private final PresenceSpec spec;
    private final int bytesPerTag;
    private final String maxTagsMessage;
    private final String heapMessage;
    private volatile int trackedTags;

    PresenceGroupCapacity(TagHeapBudget budget, PresenceSpec spec, boolean hasView) {
        this.budget = budget;
        this.spec = spec;
        int zones = Math.max(spec.namedZones().size(), spec.group() == null ? 1 : 2);
        this.bytesPerTag = BYTES_PER_TAG
                + BYTES_PER_ZONE * Math.min(zones, MAX_ZONES_PER_TAG)
                + (spec.rules().identifiesByTid() ? BYTES_FOR_TID : 0)
                + (spec.rules().reportsPassages() ? BYTES_FOR_PASSAGES : 0)
                + (spec.directory() != null ? BYTES_FOR_STORE : 0)
                + (hasView ? BYTES_FOR_VIEW : 0);
        this.maxTagsMessage =
                "the " + spec.describeGroup() + " tracks " + spec.rules().maxTags()
                        + " tags, which is its limit, and ignores new tags until some depart."
                        + " Raise maxTags, or filter the reads with ids or minRssi";
        this.heapMessage = "the heap has room for " + tagsInWholeHeap() + " tracked tags, whatever maxTags allows,"
                + " and the " + spec.describeGroup() + " ignores new tags until some depart."
                + " Give Java more heap with -Xmx, or filter the reads with ids or minRssi";
    }

    private long tagsInWholeHeap() {
        return budget.totalBytes() / bytesPerTag;
    }

    /**
     * Warns if the option {@code maxTags} allows more tags than fit in the heap. There is no warning if {@code maxTags}
     * has its default value, because few sites ever reach that number of tags.
     */
    void warnIfMaxTagsDoesNotFit() {
        int maxTags = spec.rules().maxTags();
        if (maxTags > tagsInWholeHeap() && maxTags != PresenceRules.DEFAULT.maxTags()) {
            LOG.warn(
                    "The {} has maxTags={}, but the heap has room for only {} tags. Give Java more heap with -Xmx",
                    spec.describeGroup(),
                    maxTags,
                    tagsInWholeHeap());
        }
    }

    /**
     * Returns how many tags this presence group can track in the available heap, given the heap that the other groups
     * use now.
     */
    long heapLimit() {
        return trackedTags + budget.freeBytes() / bytesPerTag;
    }

    int trackedTags() {
        return trackedTags;
    }

    void setTrackedTags(int tags) {
        if (tags != trackedTags) {
            budget.use(((long) tags - trackedTags) * bytesPerTag);
            trackedTags = tags;
        }
    }

    long maxPendingEvents() {
        return budget.maxPendingEvents();
    }

    /** Returns the message that reports a read as dropped because the group already tracks {@code maxTags} tags. */
    String maxTagsMessage() {
        return maxTagsMessage;
    }

    /** Returns the message that reports a read as dropped because the heap cannot hold another tag. */
    String heapMessage() {
        return heapMessage;
    }
}
