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
final class ElementParser {
    private static final Pattern AI = Pattern.compile("\\d{2,4}");
    private static final Pattern LINK =
            Pattern.compile("(?i)(?:\\]\\w\\d)?https?://[^/?#]+/([^?#]*)(?:\\?([^#]*))?(?:#.*)?");
    private static final Pattern IN_PARENTHESES = Pattern.compile("(?s)\\((\\d{2,4})\\)(.*?)(?=\\(\\d{2,4}\\)|$)");
    private static final Pattern IN_BRACKETS = Pattern.compile("\\[(\\d{2,4})\\]([^\\[]*)");

    /** No GS1 value may contain a space, so spaces only group the digits for people. */
    private static final Pattern SPACES = Pattern.compile("[\\h\\v]");

    /** A scanner can start its data with a symbology identifier, which names the kind of barcode. */
    private static final Pattern SYMBOLOGY = Pattern.compile("^\\](?:C1|d2|e0|Q3|J1)");

    /** A scanner ends a value of variable length with the character GS. Programs show GS in several ways. */
    private static final Pattern GROUP_SEPARATOR = Pattern.compile("[\\x1D\\u241D^]|<GS>|\\{GS\\}|\\{FNC1\\}");

    private final Map<String, String> elements = new LinkedHashMap<>();

    private ElementParser() {}

    /**
     * Returns the values by AI.
     *
     * @param keys the keys that the text may have. A link's path can start with other segments, which are ignored
     */
    static Map<String, String> parse(String input, List<Gs1Key> keys) {
        String text = Gs1Syntax.checkLengthAndStrip(input);
        ElementParser parser = new ElementParser();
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

    /** Adds the elements of a scanner's data, which has no parentheses. Returns false if the text is not such data. */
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

    /** Returns the length of an AI, which follows from its first two digits. */
    private static int aiLength(int prefix) {
        return switch (prefix) {
            case 23, 24, 25, 40, 41, 42, 71 -> 3;
            case 31, 32, 33, 34, 35, 36, 39, 43, 70, 72, 80, 81, 82 -> 4;
            default -> 2;
        };
    }

    /** Returns the length of AI and value for an element that no separator follows, or 0 for any other element. */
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

    /** Adds the query parameters whose name is an AI. Other parameters, such as linkType, do not identify the item. */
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
