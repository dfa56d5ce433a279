package io.github.camelrfid.internal.text;

import java.util.HexFormat;

/** Hex as people type it, and as we print it. */
public final class Hex {
    private static final HexFormat PLAIN = HexFormat.of().withUpperCase();
    private static final HexFormat SPACED = PLAIN.withDelimiter(" ");

    private Hex() {}

    public static String format(byte[] bytes) {
        return PLAIN.formatHex(bytes);
    }

    public static String format(byte[] bytes, int from, int to) {
        return PLAIN.formatHex(bytes, from, to);
    }

    public static String spaced(byte[] bytes) {
        return SPACED.formatHex(bytes);
    }

    /** Two digits. */
    public static String ofByte(int value) {
        return PLAIN.toHexDigits((byte) value);
    }

    /** Four digits. */
    public static String ofWord(int value) {
        return PLAIN.toHexDigits((short) value);
    }

    /**
     * Takes either case, and groups that are set apart by spaces, dashes or colons and may begin with {@code 0x}.
     *
     * @throws IllegalArgumentException with a reason that does not repeat the text, which may be a password
     */
    public static byte[] parse(String text) {
        StringBuilder digits = new StringBuilder(text.length());
        int groupStart = 0;
        for (int i = 0; i <= text.length(); i++) {
            if (i == text.length() || isSeparator(text.charAt(i))) {
                // "1:2" could be 12 or 0102, and a wrong guess would name another tag.
                if (digits.length() % 2 != 0) {
                    throw new IllegalArgumentException("it has an odd number of hex digits");
                }
                groupStart = i + 1;
            } else if (i == groupStart && text.regionMatches(true, i, "0x", 0, 2)) {
                i++;
            } else if (HexFormat.isHexDigit(text.charAt(i))) {
                digits.append(text.charAt(i));
            } else {
                throw new IllegalArgumentException("character " + (i + 1) + " is no hex digit");
            }
        }
        return PLAIN.parseHex(digits);
    }

    private static boolean isSeparator(char c) {
        return c == '-' || c == ':' || Character.isWhitespace(c) || Character.isSpaceChar(c);
    }
}
