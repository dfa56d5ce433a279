package io.github.camelrfid.internal.delivery;

import io.github.camelrfid.event.TagEvent;
import java.time.Instant;
import java.util.List;

/**
 * The filtered reads of one poll, and the poll's timing.
 *
 * @param end the wall-clock time at which the poll ended, which becomes the time of its events
 * @param startNanos the monotonic time at which the request was sent, after any wait for the link lock
 * @param endNanos the monotonic time at which the poll ended
 * @param complete false if the reader may have seen tags that are missing from {@code reads}
 * @param hasBacklog whether the reader may still have newer reads stored in its own memory
 */
public record PollResult(
        List<TagEvent> reads, Instant end, long startNanos, long endNanos, boolean complete, boolean hasBacklog) {}
