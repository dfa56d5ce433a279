package io.github.camelrfid.internal.delivery.buffer;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Limits the size of batches in order to isolate an event that always fails. While batches fail, the limit is halved,
 * until that event is alone in its batch. Each successful batch doubles the limit again. This class is not thread-safe.
 */
public final class BatchSizeLimit {
    /**
     * A failed batch is split in half if the previous batch also failed, or if any other batch failed within this time.
     * Otherwise the failure is assumed to be temporary, and the whole batch is retried.
     */
    private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(5);

    private final int max;
    private int current;
    private boolean lastFailed;
    private @Nullable Long lastFailureNanos;

    public BatchSizeLimit(int max) {
        this.max = max;
        this.current = max;
    }

    public int current() {
        return current;
    }

    /** Returns true if the last batch failed, or if the size limit is still reduced because of earlier failures. */
    public boolean isRecovering() {
        return lastFailed || current < max;
    }

    public void onSuccess() {
        lastFailed = false;
        current = (int) Math.min(max, 2L * current);
    }

    /**
     * Records the failure of a batch of several events.
     *
     * @return true if the limit was halved, so that the first half can be tried at once. False if the whole batch should
     *     be retried after a delay
     */
    public boolean onFailure(int size, long nowNanos) {
        boolean repeated = lastFailed || (lastFailureNanos != null && nowNanos - lastFailureNanos < QUIET_NANOS);
        lastFailed = true;
        lastFailureNanos = nowNanos;
        if (repeated) {
            current = Math.min(current, (size + 1) / 2);
        }
        return repeated;
    }
}
