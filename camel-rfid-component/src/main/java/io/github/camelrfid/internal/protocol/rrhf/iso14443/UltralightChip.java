package io.github.camelrfid.internal.protocol.rrhf.iso14443;

/**
 * The memory layouts of the Ultralight and NTAG chips. This reader cannot query a card's chip type, so the user names
 * it. {@link #toString()} returns the value of the argument {@code chip}.
 */
enum UltralightChip {
    ULTRALIGHT("ultralight", 16, 16, 16),
    /**
     * Writes to an Ultralight C are limited to the pages below 41. The later pages hold the counter, the protection
     * settings and the key. A write to them cannot be verified, because a read does not return the written data.
     */
    ULTRALIGHT_C("ultralightC", 40, 44, 41),
    ULTRALIGHT_EV1_48("mf0ul11", 16, 18, 20),
    ULTRALIGHT_EV1_128("mf0ul21", 36, 39, 41),
    NTAG210("ntag210", 16, 18, 20),
    NTAG212("ntag212", 36, 39, 41),
    NTAG213("ntag213", 40, 43, 45),
    NTAG215("ntag215", 130, 133, 135),
    NTAG216("ntag216", 226, 229, 231);

    /** The first page after the user memory. */
    final int userEnd;
    /** The first page that cannot be read. That page holds a password or key, or does not exist. */
    final int readableEnd;

    /** The first page that no operation may write. */
    final int writableEnd;

    private final String text;

    UltralightChip(String text, int userEnd, int readableEnd, int writableEnd) {
        this.text = text;
        this.userEnd = userEnd;
        this.readableEnd = readableEnd;
        this.writableEnd = writableEnd;
    }

    /** Returns whether this page holds the lock bits for the user memory after page 15. */
    boolean isLockPage(int page) {
        return page == userEnd && userEnd > ULTRALIGHT.userEnd;
    }

    @Override
    public String toString() {
        return text;
    }
}
