package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.reader.InventoryResult;
import java.util.List;

/**
 * The reply to one inventory. What its closing frame counts is barely confirmed, so each caller decides what to make of it.
 *
 * @param intact whether it was closed, and either had no damage or has as many tags as the reader counted
 * @param overcounted whether the reader counted more tags than came
 */
record MmInventoryRound(List<TagRead> tags, boolean intact, boolean overcounted) {

    boolean hasAllCountedTags() {
        return intact && !overcounted;
    }

    InventoryResult asInventory(boolean heedCount) {
        return new InventoryResult(tags, heedCount ? hasAllCountedTags() : intact);
    }
}
