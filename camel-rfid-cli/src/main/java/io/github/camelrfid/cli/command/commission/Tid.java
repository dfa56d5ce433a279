package io.github.camelrfid.cli.command.commission;

import io.github.camelrfid.internal.text.Hex;

/** The start of a tag's TID bank in hex, up to the end of the chip's serial number. */
record Tid(String hex) {
    /** The number of 16-bit words at the start of every TID that identify the chip's maker and model. */
    static final int MODEL_WORDS = 2;

    /**
     * The usual length of a TID in 16-bit words: two for the chip's maker and model, one for the header of the extended
     * TID, and three for a 48-bit serial number.
     */
    static final int USUAL_WORDS = 6;

    private static final int EXTENDED_FLAG = 0x80;

    int words() {
        return hex.length() / 4;
    }

    /**
     * Returns the length in 16-bit words that the TID declares for itself, including its serial number. Only the words
     * that have been read so far are considered. In an extended TID, the top three bits of the third word give the
     * length of the serial number.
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
