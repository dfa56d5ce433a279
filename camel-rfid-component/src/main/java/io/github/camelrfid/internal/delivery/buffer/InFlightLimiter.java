package io.github.camelrfid.internal.delivery.buffer;

/** Counts a consumer's exchanges in flight, up to {@code maxInFlight}. Its owner's monitor guards it. */
public final class InFlightLimiter {
    /** So long, a free slot may wait for others. */
    private static final long MAX_WAIT_MILLIS = 1;

    private final int max;
    private final Object monitor;
    private int inFlight;
    private boolean awaitingPermits;

    public InFlightLimiter(int max, Object owner) {
        this.max = max;
        this.monitor = owner;
    }

    public boolean hasPermit() {
        return inFlight < max;
    }

    /** Whether its owner waits in {@link #awaitPermits}, and needs no other call to wake. */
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
     * If all are taken, waits a moment for a quarter of them. Else, behind a busy sink, each exchange that ends would wake a
     * thread to start a single one.
     */
    @SuppressWarnings("WaitNotInLoop") // To wake early does no harm.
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
