package io.github.camelrfid.internal.protocol.llrp.codec;

import java.util.Map;

/** The IANA enterprise numbers by which LLRP names the makers of readers and of protocol extensions. */
public final class Vendor {
    public static final long IMPINJ = 25882;
    /** Zebra's FX readers use the number of Motorola. */
    public static final long ZEBRA = 161;

    private static final Map<Long, String> NAMES =
            Map.of(IMPINJ, "Impinj", ZEBRA, "Zebra", 26554L, "ThingMagic", 17996L, "Alien");

    private Vendor() {}

    /** Returns the maker's name, or a text with the number if the maker is unknown. */
    public static String nameOf(long vendor) {
        return NAMES.getOrDefault(vendor, "vendor " + vendor);
    }
}
