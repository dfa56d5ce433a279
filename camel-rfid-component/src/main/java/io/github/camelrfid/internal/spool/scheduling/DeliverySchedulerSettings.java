package io.github.camelrfid.internal.spool.scheduling;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.internal.delivery.buffer.BatchSpec;
import io.github.camelrfid.internal.delivery.buffer.QueueLimits;
import java.time.Duration;

/**
 * The settings of a {@link DeliveryScheduler}.
 *
 * @param batch the batch size and interval. Without batches, the size is 1
 * @param suspectsOutages whether delivery slows down when the events of many tags fail in a row, which suggests that
 *     the destination is down
 * @param maxHeapBytes the most heap that waiting events may use. One batch is limited to the same size
 */
public record DeliverySchedulerSettings(int maxInFlight, BatchSpec batch, boolean suspectsOutages, long maxHeapBytes) {
    private static final long MAX_HEAP_BYTES = 4 << 20;

    public static DeliverySchedulerSettings of(QueueLimits limits, boolean suspectsOutages) {
        return new DeliverySchedulerSettings(
                limits.maxExchanges(),
                requireNonNullElse(limits.batch(), new BatchSpec(1, Duration.ZERO)),
                suspectsOutages,
                MAX_HEAP_BYTES);
    }
}
