package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.reader.InventoryResult;
import java.util.List;

/**
 * The result of one mm inventory. The reply ends with a frame in which the reader says how many tags it has found. This
 * count may be unreliable on some readers, so each caller decides whether to trust it.
 *
 * @param intact true if the final frame has arrived and no tag seems to be missing. The reader's count is used for this
 *     check only if a frame was damaged
 * @param overcounted whether the reader counted more tags than were received
 */
record MmInventoryResult(List<TagRead> tags, boolean intact, boolean overcounted) {

    boolean hasAllCountedTags() {
        return intact && !overcounted;
    }

    InventoryResult asInventory(boolean trustCount) {
        return new InventoryResult(tags, trustCount ? hasAllCountedTags() : intact);
    }
}
