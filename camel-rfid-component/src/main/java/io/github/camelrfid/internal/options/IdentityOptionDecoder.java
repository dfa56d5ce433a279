package io.github.camelrfid.internal.options;

import io.github.camelrfid.internal.text.TextUtils;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Undoes Camel's decoding of a GS1 identity in a URI option, or refuses the value if the original is uncertain. Unless
 * a value is written as {@code RAW(...)}, Camel turns an escape such as {@code %2F} into its character, and a plus sign
 * into a space. An EPC URI uses such escapes in its serial number, so the decoded value could name another tag.
 */
public final class IdentityOptionDecoder {
    private static final Pattern URI = Pattern.compile("(?is).*(urn:epc:|https?://).*");

    /**
     * Matches the two hex digits of an escape that GS1 URIs use, such as the 2F of {@code %2F}. A percent sign that is
     * not followed by such digits is an ordinary character of the serial number.
     */
    private static final String ESCAPED_CHARACTERS = "(?i:2[1-35-9A-CF]|3[A-F])";

    private static final Pattern ESCAPE = Pattern.compile("%" + ESCAPED_CHARACTERS);
    private static final Pattern LITERAL_PERCENT = Pattern.compile("%(?!" + ESCAPED_CHARACTERS + ")");

    /**
     * Matches a space inside a GS1 URI. The user may have written a plus sign there, which Camel decodes to a space. A
     * space that separates two identities in a list does not match.
     */
    private static final Pattern SPACE_IN_URI =
            Pattern.compile("(?i)(?<=[^, ]) (?=[^, ])(?!urn:|https?:|\\p{XDigit}{16})");

    /**
     * Matches a space inside the serial number of a GS1 element string, as in {@code (21)A B}. The user may have
     * written a plus sign there, which Camel decodes to a space. A space between two elements does not match.
     */
    private static final Pattern SPACE_IN_SERIAL =
            Pattern.compile("(?s)(\\((21|254|253|8003|8004)\\) *[^ (]+ +(?!\\(\\d{2,4}\\))[^ ,]|^\\][^ ]* +[^ ])");

    private IdentityOptionDecoder() {}

    /**
     * Returns an option's value as the user wrote it in the endpoint URI, before Camel decoded it. Only the options
     * that can hold a GS1 identity are restored. Other values are returned unchanged.
     */
    public static Object restore(String uri, String option, Object value) {
        boolean takesIdentity = Stream.of("ids", "arg.epc", "arg.tagId").anyMatch(option::equalsIgnoreCase);
        if (!takesIdentity || !(value instanceof String text)) {
            return value;
        }
        boolean isUri = URI.matcher(text).matches();
        if (isRaw(uri, option)) {
            // Camel decodes %25 to a percent sign even inside RAW(...). In a GS1 URI, a literal percent sign must be
            // written as %25, so escape it again.
            return isUri ? LITERAL_PERCENT.matcher(text).replaceAll("%25") : text;
        }
        boolean isFilter = option.equalsIgnoreCase("ids");
        if (isFilter && isUri && ESCAPE.matcher(text).find()) {
            // The value still contains an escape such as %2F after Camel has decoded it. The user has probably written
            // %252F on purpose, so keep the value. This guess is made only for the read filter 'ids', where a wrong
            // guess cannot cause a write to the wrong tag.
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

    /**
     * Escapes the slashes inside the serial number of a GS1 Digital Link. The serial number is the last part of the
     * link's path, so every slash after its start belongs to it.
     */
    private static String escapeSlashesInSerial(String text) {
        return Pattern.compile("(/01/\\d{8,14}/21/)([^,]+)")
                .matcher(text)
                .replaceAll(link ->
                        Matcher.quoteReplacement(link.group(1) + link.group(2).replaceAll("/(?=.)", "%2F")));
    }
}
