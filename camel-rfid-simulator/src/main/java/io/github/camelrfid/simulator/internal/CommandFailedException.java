package io.github.camelrfid.simulator.internal;

/**
 * Aborts the command that a firmware is executing, so that the reader sends a failure reply. It has no stack trace,
 * because failures such as "no tag" are routine.
 */
public class CommandFailedException extends RuntimeException {

    /** A placeholder status, which each firmware replaces with its protocol's status for an invalid request. */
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
