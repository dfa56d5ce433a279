package io.github.camelrfid.gs1;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Parses an element string or a Digital Link into its elements. An element is an application identifier (AI), such as
 * 01 for a GTIN, and its value.
 */
final class Gs1ElementStringParser {
    private static final Pattern AI = Pattern.compile("\\d{2,4}");
    private static final Pattern LINK =
            Pattern.compile("(?i)(?:\\]\\w\\d)?https?://[^/?#]+/([^?#]*)(?:\\?([^#]*))?(?:#.*)?");
    private static final Pattern IN_PARENTHESES = Pattern.compile("(?s)\\((\\d{2,4})\\)(.*?)(?=\\(\\d{2,4}\\)|$)");
    private static final Pattern IN_BRACKETS = Pattern.compile("\\[(\\d{2,4})\\]([^\\[]*)");

    /**
     * Matches whitespace, which is removed from the input. No GS1 value may contain a space, so spaces serve only to
     * make the digits readable.
     */
    private static final Pattern SPACES = Pattern.compile("[\\h\\v]");

    /** A scanner can start its data with a symbology identifier, which names the kind of barcode. */
    private static final Pattern SYMBOLOGY = Pattern.compile("^\\](?:C1|d2|e0|Q3|J1)");

    /**
     * Matches the ASCII group separator (GS), with which a barcode scanner ends a value of variable length. Also
     * matches the texts that programs show in place of that character.
     */
    private static final Pattern GROUP_SEPARATOR = Pattern.compile("[\\x1D\\u241D^]|<GS>|\\{GS\\}|\\{FNC1\\}");

    private final Map<String, String> elements = new LinkedHashMap<>();

    private Gs1ElementStringParser() {}

    /**
     * Parses an element string or a Digital Link, and returns the value of each element by its application identifier.
     *
     * @param keys the GS1 keys, such as GTIN or SSCC, that the text may contain. In a Digital Link, any path segments
     *     before the key are ignored
     */
    static Map<String, String> parse(String input, List<Gs1Key> keys) {
        String text = Gs1Syntax.checkLengthAndStrip(input);
        Gs1ElementStringParser parser = new Gs1ElementStringParser();
        Matcher link = LINK.matcher(text);
        if (link.matches()) {
            parser.addPath(List.of(link.group(1).split("/")), keys);
            parser.addQuery(link.group(2) == null ? "" : link.group(2));
            return parser.elements;
        }
        String data = SYMBOLOGY.matcher(SPACES.matcher(text).replaceAll("")).replaceFirst("");
        if (IN_PARENTHESES.matcher(data).lookingAt()) {
            parser.addAll(IN_PARENTHESES, GROUP_SEPARATOR.matcher(data).replaceAll(""));
        } else if (IN_BRACKETS.matcher(data).replaceAll("").isEmpty() && !data.isEmpty()) {
            parser.addAll(IN_BRACKETS, data);
        } else if (!parser.addScanned(data) || keys.stream().noneMatch(key -> parser.elements.containsKey(key.ai))) {
            String ai = keys.get(0).ai;
            throw new InvalidEpcException("expected an element string, (" + ai + ")..., a Digital Link, https://host/"
                    + ai + "/..., or a URI, urn:epc:...");
        }
        return parser.elements;
    }

    private void addAll(Pattern element, String text) {
        element.matcher(text).results().forEach(match -> add(match.group(1), match.group(2)));
    }

    /**
     * Parses the data from a barcode scanner, in which the application identifiers have no parentheses, and adds its
     * elements. Returns false if the text does not have that form.
     */
    private boolean addScanned(String data) {
        for (String group : GROUP_SEPARATOR.split(data, -1)) {
            for (int at = 0; at < group.length(); ) {
                if (!AI.matcher(group).region(at, group.length()).lookingAt()) {
                    return false;
                }
                int prefix = Integer.parseInt(group, at, at + 2, 10);
                int valueAt = at + aiLength(prefix);
                int end = predefinedLength(prefix) == 0 ? group.length() : at + predefinedLength(prefix);
                if (valueAt >= end
                        || end > group.length()
                        || !AI.matcher(group).region(at, valueAt).matches()) {
                    return false;
                }
                add(group.substring(at, valueAt), group.substring(valueAt, end));
                at = end;
            }
        }
        return true;
    }

    /** Returns the number of digits in an application identifier (AI), given the AI's first two digits. */
    private static int aiLength(int prefix) {
        return switch (prefix) {
            case 23, 24, 25, 40, 41, 42, 71 -> 3;
            case 31, 32, 33, 34, 35, 36, 39, 43, 70, 72, 80, 81, 82 -> 4;
            default -> 2;
        };
    }

    /**
     * Returns an element's fixed length, including its application identifier (AI), given the AI's first two digits.
     * Returns 0 if GS1 predefines no length, in which case a separator ends the element.
     */
    private static int predefinedLength(int prefix) {
        return switch (prefix) {
            case 0 -> 20;
            case 1, 2, 3, 41 -> 16;
            case 11, 12, 13, 15, 16, 17 -> 8;
            case 20 -> 4;
            case 31, 32, 33, 34, 35, 36 -> 10;
            default -> 0;
        };
    }

    private void addPath(List<String> path, List<Gs1Key> keys) {
        int start = keys.stream()
                .mapToInt(key -> path.indexOf(key.ai))
                .filter(index -> index >= 0)
                .min()
                .orElse(path.size());
        for (int i = start; i < path.size(); i += 2) {
            if (i + 1 == path.size() || !AI.matcher(path.get(i)).matches()) {
                throw new InvalidEpcException(
                        "the link's path must be pairs of identifier and value; write a / inside a value as %2F");
            }
            add(path.get(i), Gs1Syntax.unescape(path.get(i + 1)));
        }
    }

    /**
     * Adds the query parameters whose name is a GS1 application identifier. Other parameters, such as linkType, do not
     * identify the item.
     */
    private void addQuery(String query) {
        for (String parameter : query.split("[&;]", -1)) {
            String[] pair = parameter.split("=", 2);
            if (pair.length == 2 && AI.matcher(pair[0]).matches()) {
                add(pair[0], Gs1Syntax.unescape(pair[1]));
            }
        }
    }

    private void add(String ai, String value) {
        if (elements.put(ai, value) != null) {
            throw new InvalidEpcException("(" + ai + ") is given twice");
        }
    }
}
