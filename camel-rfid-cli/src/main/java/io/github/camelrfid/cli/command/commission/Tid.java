package io.github.camelrfid.cli.command.commission;

import io.github.camelrfid.internal.text.Hex;

/** The start of a tag's TID bank in hex, up to the end of the chip's serial number. */
record Tid(String hex) {
    /** The words with the chip's maker and model, which every tag has. */
    static final int MODEL_WORDS = 2;

    /** The model words, the extended TID's header and a 48-bit serial number. */
    static final int USUAL_WORDS = 6;

    private static final int EXTENDED_FLAG = 0x80;

    int words() {
        return hex.length() / 4;
    }

    /**
     * Returns the number of words up to the end of the serial number, as far as the TID says so. In an extended TID, the
     * top three bits of the third word give the serial's length.
     */
    int announcedWords() {
        byte[] bytes = Hex.parse(hex);
        if (words() < MODEL_WORDS || !hex.startsWith("E2") || (bytes[1] & EXTENDED_FLAG) == 0) {
            return MODEL_WORDS;
        }
        int lengthCode = words() == MODEL_WORDS ? 1 : Byte.toUnsignedInt(bytes[2 * MODEL_WORDS]) >> 5;
        return lengthCode == 0 ? MODEL_WORDS : USUAL_WORDS + lengthCode - 1;
    }

    /** Returns whether the TID identifies one tag. Some older chips have no serial number. */
    boolean isUnique() {
        return words() > MODEL_WORDS && !hex.substring(4 * MODEL_WORDS).matches("0+|F+");
    }
}
