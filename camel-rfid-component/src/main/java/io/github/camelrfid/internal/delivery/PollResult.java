package io.github.camelrfid.internal.delivery;

import io.github.camelrfid.event.TagEvent;
import java.time.Instant;
import java.util.List;

/**
 * One round of a reader, after the filters.
 *
 * @param end the wall-clock time at which the round ended, which events show
 * @param startNanos the {@link System#nanoTime} at which the reader was asked, after any wait for the link
 * @param endNanos the {@link System#nanoTime} at which the round ended
 * @param complete false if a tag that is not listed may still have been seen
 * @param hasBacklog whether later reads may still wait in the reader's database
 */
public record PollResult(
        List<TagEvent> reads, Instant end, long startNanos, long endNanos, boolean complete, boolean hasBacklog) {}
