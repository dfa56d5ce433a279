package io.github.camelrfid.internal.protocol.llrp.driver;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.heap.HeapLimit;
import io.github.camelrfid.internal.protocol.llrp.inventory.InventoryPlan.Purpose;
import io.github.camelrfid.internal.protocol.llrp.report.AccessResult;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects what the reader reports during one run of a ROSpec with a duration. The link session's monitor guards it. */
final class InventoryRun {
    /** Further entries of one inventory are not collected, so that a reader that never stops cannot fill the heap. */
    static final int MAX_TAGS = HeapLimit.INVENTORY_READS.value();

    final Purpose purpose;
    final List<TagRead> tags = new ArrayList<>();
    boolean started;
    boolean ended;
    boolean lostReads;

    /** The ids of the operations whose results are awaited. */
    private final List<Integer> operationIds;

    private @Nullable TagRead accessedTag;
    private final List<AccessResult> results = new ArrayList<>();

    InventoryRun(Purpose purpose, List<Integer> operationIds) {
        this.purpose = purpose;
        this.operationIds = operationIds;
    }

    /** Returns false if the run has no room for the read. */
    boolean add(TagRead read) {
        lostReads |= tags.size() >= MAX_TAGS;
        return tags.size() < MAX_TAGS && tags.add(read);
    }

    /** Takes the results that belong to this run, in the order of the operations. A result that is repeated is ignored. */
    void addResults(TagRead tag, List<AccessResult> reported) {
        for (AccessResult result : reported) {
            if (results.size() < operationIds.size() && result.operationId() == operationIds.get(results.size())) {
                accessedTag = accessedTag == null ? tag : accessedTag;
                results.add(result);
            }
        }
    }

    /** Returns whether the AccessSpec has finished. It stops at its first operation that fails. */
    boolean hasAllResults() {
        return !results.isEmpty()
                && (results.size() == operationIds.size()
                        || results.get(results.size() - 1).code() != 0);
    }

    AccessOutcome outcome() {
        return new AccessOutcome(accessedTag, List.copyOf(results));
    }
}
