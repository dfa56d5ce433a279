package io.github.camelrfid.internal.delivery;

/** Counts a consumer's exchanges in flight, up to {@code maxInFlight}. Its owner's monitor guards it. */
public final class Slots {
    /** So long, a free slot may wait for others. */
    private static final long GATHER_MILLIS = 1;

    private final int max;
    private final Object owner;
    private int taken;
    private boolean gathering;

    public Slots(int max, Object owner) {
        this.max = max;
        this.owner = owner;
    }

    public boolean hasFree() {
        return taken < max;
    }

    /** Whether its owner waits in {@link #gather}, and needs no other call to wake. */
    public boolean isGathering() {
        return gathering;
    }

    public int taken() {
        return taken;
    }

    public void take() {
        taken++;
    }

    public void free() {
        taken--;
        if (gathering && max - taken > max / 4) {
            gathering = false;
            owner.notifyAll();
        }
    }

    /**
     * If all are taken, waits a moment for a quarter of them. Else, behind a busy sink, each exchange that ends would wake a
     * thread to start a single one.
     */
    @SuppressWarnings("WaitNotInLoop") // To wake early does no harm.
    public void gather() {
        if (hasFree()) {
            return;
        }
        gathering = true;
        try {
            owner.wait(GATHER_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        gathering = false;
    }
}
