package io.github.camelrfid.gs1;

import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses and escapes the text forms of an EPC: hex and URIs. */
final class Gs1Syntax {
    static final HexFormat HEX = HexFormat.of().withUpperCase();

    private static final int MAX_TEXT = 1000;
    private static final String URN_ESCAPES = "\"%&/<>?#";
    private static final String LINK_ESCAPES = URN_ESCAPES + "!'()*+,:;=";
    private static final Pattern HEX_DECORATION = Pattern.compile("(?<![0-9A-Za-z])0[xX]|[\\h\\v:-]");
    private static final Pattern SURROUNDING_BLANKS = Pattern.compile("^[\\h\\v\\uFEFF]+|[\\h\\v]+$");
    private static final Pattern ESCAPE = Pattern.compile("%(\\p{XDigit}{2})?");

    private Gs1Syntax() {}

    /** Checks the length of user input, and removes leading and trailing whitespace. */
    static String checkLengthAndStrip(String text) {
        if (text.length() > MAX_TEXT) {
            throw new InvalidEpcException(
                    "the text has " + text.length() + " characters, and the limit is " + MAX_TEXT);
        }
        return SURROUNDING_BLANKS.matcher(text).replaceAll("");
    }

    static byte[] parseHex(String text) {
        String hex = HEX_DECORATION.matcher(checkLengthAndStrip(text)).replaceAll("");
        hex.chars().filter(c -> !HexFormat.isHexDigit(c)).findFirst().ifPresent(c -> {
            throw new InvalidEpcException(InvalidEpcException.describe((char) c) + " is not a hex digit");
        });
        if (hex.length() % 2 != 0) {
            throw new InvalidEpcException(
                    hex.length() + " hex digits are not a whole number of bytes; check for a missing or extra digit");
        }
        return HEX.parseHex(hex);
    }

    static String escapeForUrn(String value) {
        return escape(value, URN_ESCAPES);
    }

    static String escapeForLink(String value) {
        return escape(value, LINK_ESCAPES);
    }

    private static String escape(String value, String special) {
        String text = value;
        for (int i = value.length() - 1; i >= 0; i--) {
            char c = value.charAt(i);
            if ((c < '0' || c > '9') && special.indexOf(c) >= 0) {
                text = text.substring(0, i) + "%" + HEX.toHexDigits((byte) c) + text.substring(i + 1);
            }
        }
        return text;
    }

    static String unescape(String value) {
        return ESCAPE.matcher(value).replaceAll(escape -> {
            if (escape.group(1) == null) {
                throw new InvalidEpcException(
                        "% must be followed by two hex digits; write a literal percent sign as %25");
            }
            return Matcher.quoteReplacement(Character.toString(HexFormat.fromHexDigits(escape.group(1))));
        });
    }
}
