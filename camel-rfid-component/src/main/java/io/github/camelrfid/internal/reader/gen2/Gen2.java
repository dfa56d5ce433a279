package io.github.camelrfid.internal.reader.gen2;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.TagRead;

/** The rules of EPC Gen2 that both UHF families follow. */
public final class Gen2 {
    private static final char[] CRC_STEPS = new char[256];

    static {
        for (int i = 0; i < CRC_STEPS.length; i++) {
            int crc = i << 8;
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc << 1) ^ ((crc & 0x8000) == 0 ? 0 : 0x1021);
            }
            CRC_STEPS[i] = (char) crc;
        }
    }

    private static final int PC_TOGGLE = 0x0100;

    private Gen2() {}

    /** Whether the tag's PC says that its id follows ISO's rules, not GS1's. */
    public static boolean isIsoNumbered(TagRead read) {
        return (requireNonNullElse(read.pc(), 0) & PC_TOGGLE) != 0;
    }

    /** The EPC's length, from the PC's top five bits. */
    public static int epcBytes(int pc) {
        return (pc >> 11) * 2;
    }

    /** The tag's CRC-16 over its PC and EPC. */
    public static int crc(byte[] bytes, int from, int to) {
        int crc = 0xFFFF;
        for (int i = from; i < to; i++) {
            crc = ((crc << 8) & 0xFFFF) ^ CRC_STEPS[(crc >> 8) ^ (bytes[i] & 0xFF)];
        }
        return crc ^ 0xFFFF;
    }
}
