package io.github.camelrfid.gs1.internal;

/** The bits of a Gen2 tag's protocol control word (PC) that both the EPC codec and the drivers need. */
public final class PcBits {
    /** The toggle bit, which is set if the tag's id is an ISO identifier and not a GS1 EPC. */
    public static final int TOGGLE = 0x0100;

    private PcBits() {}
}
