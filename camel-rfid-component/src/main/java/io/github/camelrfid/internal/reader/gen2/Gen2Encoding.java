package io.github.camelrfid.internal.reader.gen2;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.gs1.internal.PcBits;
import java.nio.ByteBuffer;

/**
 * Interprets the protocol control word (PC) and the extended PC words (XPC) of an EPC Gen2 tag, and computes its CRC.
 */
public final class Gen2Encoding {
    private static final char[] CRC_TABLE = new char[256];

    static {
        for (int i = 0; i < CRC_TABLE.length; i++) {
            int crc = i << 8;
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc << 1) ^ ((crc & 0x8000) == 0 ? 0 : 0x1021);
            }
            CRC_TABLE[i] = (char) crc;
        }
    }

    /** The address of the PC in the EPC bank. The EPC follows. */
    public static final int PC_WORD = 1;

    /**
     * The bits of the protocol control word (PC) that say whether the tag's id is a GS1 EPC or an ISO identifier. The
     * toggle bit is set for an ISO identifier, and the low byte then holds the application family identifier (AFI).
     */
    private static final int PC_NUMBERING = 0x01FF;

    /** The PC's XPC indicator (XI): the tag sends an XPC word between the PC and the EPC. */
    private static final int PC_XI = 0x0200;

    /** All bits of the PC except the length. */
    private static final int PC_FLAGS = 0x07FF;

    /** The top bit of the first XPC word (XEB): a second XPC word follows. */
    private static final int XPC_XEB = 0x80;

    /** The size of two XPC words. */
    public static final int MAX_XPC_BYTES = 4;

    private Gen2Encoding() {}

    /** Returns whether the PC's toggle bit is set, which means that the id is an ISO identifier and not a GS1 EPC. */
    public static boolean isIsoNumbered(TagRead read) {
        return (requireNonNullElse(read.pc(), 0) & PcBits.TOGGLE) != 0;
    }

    /**
     * Returns whether the tag sends extended PC (XPC) words. That is the case if the read contains such words, or if
     * its PC word has the bit that announces them. The bit is needed because an LLRP 1.0.1 reader does not report the
     * words themselves.
     */
    static boolean sendsXpc(TagRead read) {
        return read.xpc() != null || (requireNonNullElse(read.pc(), 0) & PC_XI) != 0;
    }

    /**
     * Returns the length in bytes of the EPC plus any extended PC (XPC) words. The top five bits of the PC word hold
     * this length in 16-bit words.
     */
    public static int epcBytes(int pc) {
        return (pc >> 11) * 2;
    }

    /**
     * Returns the size in bytes (0, 2 or 4) of the extended PC (XPC) words that start at {@code from}, which must be
     * the position directly after the PC word. The XI bit of the PC announces the first word, and the XEB bit of that
     * word announces the second. Returns 0 if the XPC words would extend past {@code to}.
     */
    public static int xpcBytes(int pc, byte[] bytes, int from, int to) {
        if ((pc & PC_XI) == 0 || from == to) {
            return 0;
        }
        int announced = (bytes[from] & XPC_XEB) == 0 ? 2 : MAX_XPC_BYTES;
        return announced <= to - from ? announced : 0;
    }

    /**
     * Returns the bits of the PC word that stay the same when a tag starts or stops sending extended PC (XPC) words.
     * These are all bits except the length and the XPC indicator.
     */
    public static int stableFlags(TagRead read) {
        return requireNonNullElse(read.pc(), 0) & PC_FLAGS & ~PC_XI;
    }

    /** Returns the PC word {@code storedPc} with its length field changed to fit an EPC of {@code epcBytes} bytes. */
    public static int pcWithLength(int storedPc, int epcBytes) {
        return (epcBytes / 2) << 11 | (storedPc & PC_FLAGS);
    }

    /**
     * Returns the PC word changed so that it marks the tag's id as an ISO identifier with the given application family
     * identifier (AFI).
     */
    static int pcWithAfi(int pc, int afi) {
        return (pc & ~PC_NUMBERING) | PcBits.TOGGLE | afi;
    }

    static boolean hasAfi(TagRead read, int afi) {
        return (requireNonNullElse(read.pc(), 0) & PC_NUMBERING) == (PcBits.TOGGLE | afi);
    }

    /** Returns the PC word followed by the EPC, as a tag stores them in its EPC bank from {@link #PC_WORD} on. */
    public static byte[] pcAndEpc(int pc, TagId epc) {
        return ByteBuffer.allocate(2 + epc.length())
                .putShort((short) pc)
                .put(epc.bytes())
                .array();
    }

    /** Computes the Gen2 CRC-16, which covers the PC, any XPC words and the EPC. */
    public static int crc(byte[] bytes, int from, int to) {
        int crc = 0xFFFF;
        for (int i = from; i < to; i++) {
            crc = ((crc << 8) & 0xFFFF) ^ CRC_TABLE[(crc >> 8) ^ (bytes[i] & 0xFF)];
        }
        return crc ^ 0xFFFF;
    }
}
