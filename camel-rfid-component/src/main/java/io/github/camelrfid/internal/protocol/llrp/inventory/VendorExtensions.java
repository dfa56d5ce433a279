package io.github.camelrfid.internal.protocol.llrp.inventory;

/**
 * The vendor-specific parameters that an inventory request (ROSpec) includes. If a vendor has several constants, the
 * driver tries them in the order in which they are declared.
 */
public enum VendorExtensions {
    /**
     * Asks an Impinj reader for the phase and Doppler shift of each read, and for TIDs and a search mode if they are
     * needed.
     */
    IMPINJ_WITH_SIGNAL,
    /**
     * Asks an Impinj reader only for TIDs and a search mode, if they are needed. Older firmware does not know the
     * Doppler shift.
     */
    IMPINJ,
    ZEBRA_PHASE,
    NONE;

    public boolean isImpinj() {
        return this == IMPINJ_WITH_SIGNAL || this == IMPINJ;
    }
}
