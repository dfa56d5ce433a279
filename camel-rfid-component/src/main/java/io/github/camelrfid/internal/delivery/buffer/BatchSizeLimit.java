package io.github.camelrfid.internal.delivery.buffer;

import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The current size limit of batches that can be retried. The limit is halved while batches fail, until an event that
 * always fails is alone in its batch. Each success doubles the limit again. This class is not thread-safe.
 */
public final class BatchSizeLimit {
    /**
     * A failed batch is normally split in half for the retry. It is retried whole if the previous batch succeeded and
     * no other batch has failed within this time.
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

    /** Returns true from a failure until batches of the full size are allowed again. */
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
