package io.github.camelrfid.gs1;

import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses and escapes the text forms of an EPC: hex, URIs, element strings and Digital Links. */
final class Gs1Syntax {
    static final HexFormat HEX = HexFormat.of().withUpperCase();

    private static final int MAX_TEXT = 1000;
    private static final String URN_ESCAPES = "\"%&/<>?#";
    private static final String LINK_ESCAPES = URN_ESCAPES + "!'()*+,:;=";
    private static final Pattern HEX_DECORATION = Pattern.compile("(?<![0-9A-Za-z])0[xX]|[\\h\\v:-]");
    private static final Pattern ESCAPE = Pattern.compile("%(\\p{XDigit}{2})?");
    private static final Pattern AI = Pattern.compile("\\d{2,4}");
    private static final Pattern ELEMENT = Pattern.compile("(?s)\\((\\d{2,4})\\)(.*?)(?=\\(\\d{2,4}\\)|$)");
    private static final Pattern LINK = Pattern.compile("(?i)https?://[^/?#]+/([^?#]*)(?:\\?([^#]*))?");

    private Gs1Syntax() {}

    /** Checks the length of user input, and removes leading and trailing whitespace. */
    static String checkLengthAndStrip(String text) {
        if (text.length() > MAX_TEXT) {
            throw new InvalidEpcException(
                    "the text has " + text.length() + " characters, and the limit is " + MAX_TEXT);
        }
        return text.strip();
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

    /** Parses an element string or a Digital Link into a map from application identifier (AI) to value. */
    static Map<String, String> parseElements(String input, String keyAi) {
        String text = checkLengthAndStrip(input);
        Map<String, String> elements = new LinkedHashMap<>();
        Matcher link = LINK.matcher(text);
        if (link.matches()) {
            addPath(elements, List.of(link.group(1).split("/")), keyAi);
            addQuery(elements, link.group(2) == null ? "" : link.group(2));
        } else if (ELEMENT.matcher(text).lookingAt()) {
            ELEMENT.matcher(text).results().forEach(element -> add(elements, element.group(1), element.group(2)));
        } else {
            throw new InvalidEpcException("expected an element string, (" + keyAi
                    + ")..., or a Digital Link, https://host/" + keyAi + "/...");
        }
        return elements;
    }

    /** Adds the pairs of AI and value from a link's path. Path segments before the key's AI are ignored. */
    private static void addPath(Map<String, String> elements, List<String> path, String keyAi) {
        for (int i = path.indexOf(keyAi); i >= 0 && i < path.size(); i += 2) {
            if (i + 1 == path.size() || !AI.matcher(path.get(i)).matches()) {
                throw new InvalidEpcException(
                        "the link's path must be pairs of identifier and value; write a / inside a value as %2F");
            }
            add(elements, path.get(i), unescape(path.get(i + 1)));
        }
    }

    /** Adds the query parameters whose name is an AI. Other parameters, such as linkType, do not identify the item. */
    private static void addQuery(Map<String, String> elements, String query) {
        for (String parameter : query.split("[&;]", -1)) {
            String[] pair = parameter.split("=", 2);
            if (pair.length == 2 && AI.matcher(pair[0]).matches()) {
                add(elements, pair[0], unescape(pair[1]));
            }
        }
    }

    private static void add(Map<String, String> elements, String ai, String value) {
        if (elements.put(ai, value) != null) {
            throw new InvalidEpcException("(" + ai + ") is given twice");
        }
    }
}
