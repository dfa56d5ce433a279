package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.reader.InventoryResult;
import java.util.List;

/**
 * The result of one mm inventory. The reader sends a frame for each tag, and then a final frame with the number of
 * tags. That number may be unreliable on some readers, so each caller decides whether to trust {@code overcounted}.
 *
 * @param intact false if the final frame is missing, or if a frame was damaged and the reader's number does not confirm
 *     that all tags were received
 * @param overcounted true if the reader's number is higher than the number of tags that were received
 */
record MmInventoryResult(List<TagRead> tags, boolean intact, boolean overcounted) {

    boolean hasAllCountedTags() {
        return intact && !overcounted;
    }

    InventoryResult asInventory(boolean trustCount) {
        return new InventoryResult(tags, trustCount ? hasAllCountedTags() : intact);
    }
}
