package io.github.camelrfid.internal.text;

import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Formats bytes as upper-case hex, and parses hex in the forms that users commonly type. */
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

    /** Formats bytes with a space between them, as in {@code 7C FF 01}. */
    public static String spaced(byte[] bytes) {
        return SPACED.formatHex(bytes);
    }

    /** Formats the low 8 bits of a value as two hex digits. */
    public static String ofByte(int value) {
        return PLAIN.toHexDigits((byte) value);
    }

    /** Formats the low 16 bits of a value as four hex digits. */
    public static String ofWord(int value) {
        return PLAIN.toHexDigits((short) value);
    }

    /**
     * Parses hex digits in either case. Groups of digits may be separated by spaces, dashes or colons, and each group
     * may begin with {@code 0x}.
     *
     * @throws IllegalArgumentException if the text is not valid hex; the message never quotes the text, which may be a
     *     password
     */
    public static byte[] parse(String text) {
        byte[] bytes = new byte[countBytes(text)];
        scan(text, bytes);
        return bytes;
    }

    /** Validates the text as {@link #parse} does, and returns its number of bytes without allocating them. */
    public static int countBytes(String text) {
        return scan(text, null);
    }

    private static int scan(String text, byte @Nullable [] bytes) {
        int digits = 0;
        int groupStart = 0;
        for (int i = 0; i <= text.length(); i++) {
            if (i == text.length() || isSeparator(text.charAt(i))) {
                // Each group must hold whole bytes. "1:2" could mean 12 or 0102, and a wrong guess would address
                // another tag.
                if (digits % 2 != 0) {
                    throw new IllegalArgumentException("it has an odd number of hex digits");
                }
                groupStart = i + 1;
            } else if (i == groupStart && text.regionMatches(true, i, "0x", 0, 2)) {
                i++;
            } else if (HexFormat.isHexDigit(text.charAt(i))) {
                if (bytes != null) {
                    bytes[digits / 2] = (byte) (bytes[digits / 2] << 4 | HexFormat.fromHexDigit(text.charAt(i)));
                }
                digits++;
            } else {
                throw new IllegalArgumentException("character " + (i + 1) + " is not a hex digit");
            }
        }
        return digits / 2;
    }

    private static boolean isSeparator(char c) {
        return c == '-' || c == ':' || Character.isWhitespace(c) || Character.isSpaceChar(c);
    }
}
