package io.github.camelrfid.simulator.internal.gen2;

import io.github.camelrfid.simulator.internal.CommandFailedException;

/** Signals that a Gen2 tag rejected an access. Each firmware maps the reason to a status of its own protocol. */
public final class Gen2AccessException extends CommandFailedException {

    public enum Reason {
        WRONG_PASSWORD,
        OVERRUN,
        LOCKED
    }

    private static final long serialVersionUID = 1;

    private final Reason reason;

    Gen2AccessException(Reason reason) {
        super(GENERAL_FAILURE);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }
}
