package io.github.camelrfid.simulator.internal;

/** Ends a command with a failure reply. */
public class Refusal extends RuntimeException {

    /** Stands for the status that a family gives for a bad request. */
    public static final int GENERAL = -1;

    private static final long serialVersionUID = 1;

    private final int status;

    public Refusal(int status) {
        super(null, null, false, false);
        this.status = status;
    }

    public static Refusal general() {
        return new Refusal(GENERAL);
    }

    public static void unless(boolean condition) {
        if (!condition) {
            throw general();
        }
    }

    public int status() {
        return status;
    }
}
