package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.reader.InventoryResult;
import java.util.List;

/**
 * The result of one mm inventory. The last frame of the reply (the closing frame) holds a tag count. It is not certain
 * that every reader counts exactly the tags that it has sent, so each caller decides whether to trust the count.
 *
 * @param intact whether the closing frame arrived, and either no frame was damaged or the number of tags equals the
 *     count
 * @param overcounted whether the reader counted more tags than were received
 */
record MmInventoryRound(List<TagRead> tags, boolean intact, boolean overcounted) {

    boolean hasAllCountedTags() {
        return intact && !overcounted;
    }

    InventoryResult asInventory(boolean trustCount) {
        return new InventoryResult(tags, trustCount ? hasAllCountedTags() : intact);
    }
}
