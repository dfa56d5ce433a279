package io.github.camelrfid.internal.protocol.llrp.driver;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.heap.HeapLimit;
import io.github.camelrfid.internal.protocol.llrp.inventory.InventoryPlan.Purpose;
import io.github.camelrfid.internal.protocol.llrp.report.AccessResult;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Collects the reads and tag operation results that the reader reports during one inventory of limited duration. The
 * link session's monitor guards this class.
 */
final class InventoryResultCollector {
    /** The most reads that are collected for one inventory, so that a reader that never stops cannot fill the heap. */
    static final int MAX_TAGS = HeapLimit.INVENTORY_READS.value();

    final Purpose purpose;
    final List<TagRead> tags = new ArrayList<>();
    boolean started;
    boolean ended;
    boolean lostReads;

    /** The ids of the tag operations, such as reads and writes, for which the reader must report a result. */
    private final List<Integer> operationIds;

    private @Nullable TagRead accessedTag;
    private final List<AccessResult> results = new ArrayList<>();

    InventoryResultCollector(Purpose purpose, List<Integer> operationIds) {
        this.purpose = purpose;
        this.operationIds = operationIds;
    }

    /** Adds the read, or returns false if {@link #MAX_TAGS} reads have already been collected. */
    boolean add(TagRead read) {
        lostReads |= tags.size() >= MAX_TAGS;
        return tags.size() < MAX_TAGS && tags.add(read);
    }

    /**
     * Stores each reported result that belongs to the next expected tag operation. Other results, such as duplicates,
     * are ignored.
     */
    void addResults(TagRead tag, List<AccessResult> reported) {
        for (AccessResult result : reported) {
            if (results.size() < operationIds.size() && result.operationId() == operationIds.get(results.size())) {
                accessedTag = accessedTag == null ? tag : accessedTag;
                results.add(result);
            }
        }
    }

    /**
     * Returns whether the reader has finished its list of tag operations (the AccessSpec). That is the case if every
     * operation has a result, or if one has failed, because the reader skips the operations after a failure.
     */
    boolean hasAllResults() {
        return !results.isEmpty()
                && (results.size() == operationIds.size()
                        || results.get(results.size() - 1).code() != 0);
    }

    TagAccessOutcome outcome() {
        return new TagAccessOutcome(accessedTag, List.copyOf(results));
    }
}
