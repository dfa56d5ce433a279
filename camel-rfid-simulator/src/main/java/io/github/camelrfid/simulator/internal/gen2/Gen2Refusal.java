package io.github.camelrfid.simulator.internal.gen2;

import io.github.camelrfid.simulator.internal.Refusal;

/** A tag's no, which each family reports with a status of its own. */
public final class Gen2Refusal extends Refusal {

    public enum Reason {
        WRONG_PASSWORD,
        OVERRUN,
        LOCKED
    }

    private static final long serialVersionUID = 1;

    private final Reason reason;

    Gen2Refusal(Reason reason) {
        super(GENERAL);
        this.reason = reason;
    }

    public Reason reason() {
        return reason;
    }
}
