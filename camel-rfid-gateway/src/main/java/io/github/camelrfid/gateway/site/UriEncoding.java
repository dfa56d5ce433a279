package io.github.camelrfid.gateway.site;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Encodes and decodes the parts of a URI. Error messages never quote the text, which may be a password. */
public final class UriEncoding {
    /** Matches a query parameter. As in any Camel URI, RAW(...) encloses a value that is not encoded. */
    private static final Pattern PARAMETER =
            Pattern.compile("([^&=]+)(?:=(?:RAW\\((.*?)\\)(?=&|$)|RAW\\{(.*?)}(?=&|$)|([^&]*)))?");

    private UriEncoding() {}

    /** Percent-encodes everything except letters, digits and a few harmless signs. */
    public static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    /** Decodes a user, password or path, in which a plus sign stands for itself. */
    static String decode(String text) {
        try {
            return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("The URI has a % that no two hex digits follow. Write %25 for a %");
        }
    }

    /** Returns the decoded parameters of a query in their order. A parameter without a value has an empty value. */
    static List<Map.Entry<String, String>> parseQuery(@Nullable String query) {
        return PARAMETER
                .matcher(requireNonNullElse(query, ""))
                .results()
                .map(parameter -> Map.entry(decode(parameter.group(1)).strip(), valueOf(parameter)))
                .toList();
    }

    private static String valueOf(MatchResult parameter) {
        String raw = parameter.group(2) == null ? parameter.group(3) : parameter.group(2);
        return raw != null
                ? raw
                : decode(requireNonNullElse(parameter.group(4), "").replace('+', ' '));
    }
}
