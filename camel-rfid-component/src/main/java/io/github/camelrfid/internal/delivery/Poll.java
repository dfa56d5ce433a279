package io.github.camelrfid.internal.delivery;

import io.github.camelrfid.event.TagEvent;
import java.time.Instant;
import java.util.List;

/**
 * One round of a reader, after the filters.
 *
 * @param start when the reader was asked, after any wait for the link
 * @param complete false if a tag that is not listed may still have been seen
 * @param backlog whether later reads may still wait in the reader's database
 */
public record Poll(List<TagEvent> reads, Instant start, Instant end, boolean complete, boolean backlog) {}
