package io.github.camelrfid.internal.delivery.buffer;

/**
 * Limits a consumer's exchanges in flight to {@code maxInFlight}. Every caller must hold the monitor given to the
 * constructor.
 */
public final class InFlightLimiter {
    private static final long MAX_WAIT_MILLIS = 1;

    private final int max;
    private final Object monitor;
    private int inFlight;
    private boolean awaitingPermits;

    public InFlightLimiter(int max, Object monitor) {
        this.max = max;
        this.monitor = monitor;
    }

    public boolean hasPermit() {
        return inFlight < max;
    }

    /**
     * Returns true while a thread waits in {@link #awaitPermits}. The owner of the monitor should not call
     * {@code notifyAll} for each completed exchange during that time. {@link #release} wakes the waiting thread once
     * enough permits are free.
     */
    public boolean isAwaitingPermits() {
        return awaitingPermits;
    }

    public int inFlight() {
        return inFlight;
    }

    public void acquire() {
        inFlight++;
    }

    public void release() {
        inFlight--;
        if (awaitingPermits && max - inFlight > max / 4) {
            awaitingPermits = false;
            monitor.notifyAll();
        }
    }

    /**
     * If no permit is free, waits until a quarter of the permits are free, but for a millisecond at most. The caller
     * can then start several exchanges at once. That is cheaper than waking a thread for each single permit.
     */
    @SuppressWarnings("WaitNotInLoop") // An early wake-up is harmless.
    public void awaitPermits() {
        if (hasPermit()) {
            return;
        }
        awaitingPermits = true;
        try {
            monitor.wait(MAX_WAIT_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        awaitingPermits = false;
    }
}
