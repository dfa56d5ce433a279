package io.github.camelrfid.internal.options;

import io.github.camelrfid.internal.text.TextUtils;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Repairs or refuses a GS1 identity in a URI option. Camel decodes an option's value unless it is written as {@code
 * RAW(...)}: an escape such as {@code %2F} becomes its character, and a plus sign becomes a space. An EPC URI has escapes
 * of its own, so decoding it again would name another tag.
 */
public final class IdentityOptionDecoder {
    private static final Pattern URI = Pattern.compile("(?is).*(urn:epc:|https?://).*");

    /** The escapes that GS1's URIs use. A percent sign before anything else can only be a part of the serial. */
    private static final String ESCAPED_CHARACTERS = "(?i:2[1-35-9A-CF]|3[A-F])";

    private static final Pattern ESCAPE = Pattern.compile("%" + ESCAPED_CHARACTERS);
    private static final Pattern LITERAL_PERCENT = Pattern.compile("%(?!" + ESCAPED_CHARACTERS + ")");

    /** Matches a space that does not separate two items of a list. */
    private static final Pattern SPACE_IN_URI =
            Pattern.compile("(?i)(?<=[^, ]) (?=[^, ])(?!urn:|https?:|\\p{XDigit}{16})");

    /** Matches a space inside the text serial of an element string. Spaces between the elements only group them. */
    private static final Pattern SPACE_IN_SERIAL =
            Pattern.compile("(?s)(\\((21|254|253|8003|8004)\\) *[^ (]+ +(?!\\(\\d{2,4}\\))[^ ,]|^\\][^ ]* +[^ ])");

    private IdentityOptionDecoder() {}

    /** Returns the value to use for an option of the endpoint with this URI. */
    public static Object restore(String uri, String option, Object value) {
        boolean takesIdentity = Stream.of("ids", "arg.epc", "arg.tagId").anyMatch(option::equalsIgnoreCase);
        if (!takesIdentity || !(value instanceof String text)) {
            return value;
        }
        boolean isUri = URI.matcher(text).matches();
        if (isRaw(uri, option)) {
            // Camel turns %25 into a percent sign even inside RAW.
            return isUri ? LITERAL_PERCENT.matcher(text).replaceAll("%25") : text;
        }
        boolean isFilter = option.equalsIgnoreCase("ids");
        if (isFilter && isUri && ESCAPE.matcher(text).find()) {
            // The escape was written twice, so that Camel's decoding leaves it. A filter changes no tag, so that is
            // accepted.
            return text;
        }
        boolean isLinkArgument = !isFilter && text.matches("(?is)\\s*http.*");
        if (isUri
                ? ESCAPE.matcher(text).find() || (isLinkArgument && text.matches("(?s).*[?#].*"))
                : SPACE_IN_SERIAL.matcher(text).find()) {
            throw new IllegalArgumentException("The option " + option
                    + " is ambiguous, because Camel has decoded its value to " + TextUtils.quoted(text) + ". Write "
                    + option + "=RAW(...) to pass the identity unchanged");
        }
        return isUri
                ? escapeSlashesInSerial(
                        SPACE_IN_URI.matcher(text).replaceAll("+").replace("%", "%25"))
                : text;
    }

    private static boolean isRaw(String uri, String option) {
        return Pattern.compile("(?i)[?&]" + Pattern.quote(option) + "=RAW([({]|%28|%7B)")
                .matcher(uri)
                .find();
    }

    /** A serial is the last part of a link's path, so any slash after its start belongs to the serial. */
    private static String escapeSlashesInSerial(String text) {
        return Pattern.compile("(/01/\\d{8,14}/21/)([^,]+)")
                .matcher(text)
                .replaceAll(link ->
                        Matcher.quoteReplacement(link.group(1) + link.group(2).replaceAll("/(?=.)", "%2F")));
    }
}
