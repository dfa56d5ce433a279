package io.github.camelrfid.simulator.internal;

/** Ends a command with a failure reply. */
public class CommandFailedException extends RuntimeException {

    /** Stands for the status that a family gives for a bad request. */
    public static final int GENERAL_FAILURE = -1;

    private static final long serialVersionUID = 1;

    private final int status;

    public CommandFailedException(int status) {
        super(null, null, false, false);
        this.status = status;
    }

    public static CommandFailedException generalFailure() {
        return new CommandFailedException(GENERAL_FAILURE);
    }

    public static void throwUnless(boolean condition) {
        if (!condition) {
            throw generalFailure();
        }
    }

    public int status() {
        return status;
    }
}
