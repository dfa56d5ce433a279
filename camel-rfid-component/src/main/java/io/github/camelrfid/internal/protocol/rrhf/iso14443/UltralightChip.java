package io.github.camelrfid.internal.protocol.rrhf.iso14443;

/** The chips that answer as an Ultralight. This reader cannot ask which it is. Its text is the argument's value. */
enum UltralightChip {
    ULTRALIGHT("ultralight", 16, 16, 16),
    /** Its counter, its protection and its key lie past the lock page, and do not read back as they are written. */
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
    /** The first page that holds a password or key, or that the chip has not got. */
    final int readableEnd;

    final int writableEnd;
    private final String text;

    UltralightChip(String word, int userEnd, int readableEnd, int writableEnd) {
        this.text = word;
        this.userEnd = userEnd;
        this.readableEnd = readableEnd;
        this.writableEnd = writableEnd;
    }

    /** Whether this page holds the lock bits of the user memory past page 15. */
    boolean isLockPage(int page) {
        return page == userEnd && userEnd > ULTRALIGHT.userEnd;
    }

    @Override
    public String toString() {
        return text;
    }
}
