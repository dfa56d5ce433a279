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
     * Returns true while a thread waits in {@link #awaitPermits}. That thread is woken by {@link #release} or by a
     * short timeout, so code that releases a permit need not call {@code notifyAll} for it.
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
     * If no permit is free, waits up to a millisecond for a quarter of the permits to be released. Exchanges then start
     * in groups. Without this wait, each exchange that a busy route completes would wake a thread only to start a
     * single new exchange.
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
