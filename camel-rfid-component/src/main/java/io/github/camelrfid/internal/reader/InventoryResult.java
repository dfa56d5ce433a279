package io.github.camelrfid.internal.reader;

import io.github.camelrfid.event.TagRead;
import java.util.List;

/**
 * The tags that a reader reported in one inventory round.
 *
 * @param complete false if the reader may have seen a tag that is missing from the list, as after a damaged frame
 */
public record InventoryResult(List<TagRead> tags, boolean complete) {}
