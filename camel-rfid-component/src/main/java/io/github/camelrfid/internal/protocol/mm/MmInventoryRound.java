package io.github.camelrfid.internal.protocol.mm;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.reader.InventoryResult;
import java.util.List;

/**
 * The result of one mm inventory. The last frame of the reply holds the reader's count of tags. It is not certain that
 * every reader counts exactly the tags that it has sent, so each caller decides whether to trust the count.
 *
 * @param intact whether no tag frame appears to be lost. That requires the last frame to have arrived. If any frame was
 *     damaged, the number of received tags must also equal the reader's count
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
