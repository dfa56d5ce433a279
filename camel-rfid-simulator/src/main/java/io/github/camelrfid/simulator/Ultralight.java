package io.github.camelrfid.simulator;

import io.github.camelrfid.simulator.internal.Bytes;
import io.github.camelrfid.simulator.internal.iso14443.UltralightChip;

/**
 * A simulated Mifare Ultralight or NTAG card. It has pages of 4 bytes, some of which hold bits that can be set but
 * never cleared. The UID is 7 bytes in hex.
 */
public final class Ultralight extends SimulatedTag {

    private final UltralightChip chip;

    Ultralight(UltralightChip chip) {
        this.chip = chip;
    }

    /** Creates an Ultralight, with user memory in pages 4 to 15. */
    public static Ultralight of(String uid) {
        return sized(uid, 16, "00000000");
    }

    /** Creates an NTAG213, with user memory in pages 4 to 39, followed by five lock and configuration pages. */
    public static Ultralight ntag213(String uid) {
        return sized(uid, 45, "E1101200");
    }

    /** Creates an NTAG215, with user memory in pages 4 to 129. */
    public static Ultralight ntag215(String uid) {
        return sized(uid, 135, "E1103E00");
    }

    /** Creates an NTAG216, with user memory in pages 4 to 225. */
    public static Ultralight ntag216(String uid) {
        return sized(uid, 231, "E1106D00");
    }

    private static Ultralight sized(String uid, int pages, String page3) {
        return new Ultralight(new UltralightChip(Bytes.parse("uid", uid, 7), pages)).memory(3, page3);
    }

    /** Writes whole pages, given in hex, starting at the given page and ignoring the lock bits. */
    public Ultralight memory(int page, String hex) {
        chip.memory().poke(page, Bytes.parse("data", hex));
        return this;
    }

    /** Returns pages in hex. */
    public String memory(int page, int pages) {
        return Bytes.hex(chip.memory().peek(page, pages));
    }

    @Override
    UltralightChip chip() {
        return chip;
    }
}
