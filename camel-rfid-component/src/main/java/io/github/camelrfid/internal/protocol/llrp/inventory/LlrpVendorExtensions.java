package io.github.camelrfid.internal.protocol.llrp.inventory;

/**
 * The vendor-specific parameters that an inventory request (ROSpec) includes. If a vendor has several constants, the
 * driver tries them in the order in which they are declared.
 */
public enum LlrpVendorExtensions {
    /**
     * Asks an Impinj reader for the phase and Doppler shift of each read. If the endpoint's options need it, this also
     * switches on TID reporting and sets Impinj's search mode.
     */
    IMPINJ_WITH_SIGNAL,
    /**
     * Like {@link #IMPINJ_WITH_SIGNAL}, but without the phase and Doppler shift. This is the fallback for older Impinj
     * firmware, which does not support the Doppler shift.
     */
    IMPINJ,
    ZEBRA_PHASE,
    NONE;

    public boolean isImpinj() {
        return this == IMPINJ_WITH_SIGNAL || this == IMPINJ;
    }
}
