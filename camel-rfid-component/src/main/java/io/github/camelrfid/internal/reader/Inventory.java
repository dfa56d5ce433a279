package io.github.camelrfid.internal.reader;

import io.github.camelrfid.event.TagRead;
import java.util.List;

/**
 * One round of a reader.
 *
 * @param complete false if a tag that is not listed may still have been seen
 */
public record Inventory(List<TagRead> tags, boolean complete) {}
