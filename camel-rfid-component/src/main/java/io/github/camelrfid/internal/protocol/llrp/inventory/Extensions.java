package io.github.camelrfid.internal.protocol.llrp.inventory;

/** The vendor parameters that a ROSpec holds. Each make's constants are in the order in which the driver tries them. */
public enum Extensions {
    /** FastID and the search mode if the options ask for them, and the phase and Doppler shift. */
    IMPINJ_WITH_SIGNAL,
    /** Only what the options ask for. Older firmware does not know the Doppler shift. */
    IMPINJ,
    ZEBRA_PHASE,
    NONE;

    public boolean isImpinj() {
        return this == IMPINJ_WITH_SIGNAL || this == IMPINJ;
    }
}
