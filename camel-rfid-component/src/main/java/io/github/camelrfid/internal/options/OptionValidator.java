package io.github.camelrfid.internal.options;

import io.github.camelrfid.internal.text.TextUtils;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.camel.spi.UriParam;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks the syntax of option values more strictly than Camel's type converters do. Camel ignores the characters of a
 * number that it does not understand: {@code minRssi=weak} would become 0 and discard every read, and
 * {@code maxTags=1m} would become 60,000.
 */
public final class OptionValidator {
    /** This message does not quote the URI, because the malformed part may contain a password. */
    static final String SYNTAX_HINT =
            "A URI's options begin with ? and are joined by &, as in 'rfid:mm:sim?minRssi=-60&delay=100'";

    private static final Logger LOG = LoggerFactory.getLogger(OptionValidator.class);
    private static final Pattern PROBABLY_SECONDS = Pattern.compile("[1-9]\\d?");
    private static final Pattern WHOLE_NUMBER = Pattern.compile("[-+]?\\d+");
    private static final Pattern DECIMAL_NUMBER =
            Pattern.compile("[-+]?((\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?[dDfF]?|Infinity|NaN)");
    private static final Pattern DURATION =
            Pattern.compile("(\\d+d)?(\\d+h)?(\\d+m)?(\\d+s)?(\\d+ms)?|[-+]?[Pp][\\w.]+");

    private final Map<String, Class<?>> types = new TreeMap<>();

    /**
     * Matches an option that has ended up inside another option's value. That happens if the URI has a wrong separator,
     * as in {@code source=push;emit=presence}.
     */
    private final Pattern embeddedOption;

    /** Collects the options from the {@code @UriParam} fields of the classes and of their superclasses. */
    public OptionValidator(List<Class<?>> optionClasses) {
        for (Class<?> optionClass : optionClasses) {
            for (Class<?> type = optionClass; type != null; type = type.getSuperclass()) {
                Arrays.stream(type.getDeclaredFields())
                        .filter(field ->
                                field.isAnnotationPresent(UriParam.class) && !optionClasses.contains(field.getType()))
                        .forEach(field -> types.put(field.getName(), field.getType()));
            }
        }
        embeddedOption = Pattern.compile(
                "[?;,\\s](?:" + String.join("|", types.keySet()) + ")(?:\\.\\w+)?=", Pattern.CASE_INSENSITIVE);
    }

    public Set<String> names() {
        return types.keySet();
    }

    /**
     * Validates an option's value, and returns the value to pass on to Camel. The value of an unknown option is
     * returned unchanged.
     */
    public Object validate(String name, Object value) {
        String normalized = UriOptionNames.normalize(name);
        for (Map.Entry<String, Class<?>> option : types.entrySet()) {
            if (UriOptionNames.normalize(option.getKey()).equals(normalized)) {
                return validate(option.getKey(), option.getValue(), value);
            }
        }
        return value;
    }

    private Object validate(String option, Class<?> type, Object value) {
        // If an option occurs twice, Camel collects its values in a list, and converts that list to text, including the
        // brackets.
        if (value instanceof List<?>) {
            throw new IllegalArgumentException("The option " + option
                    + " has several values. Set it only once, and separate the items of a list with commas");
        }
        if (!(value instanceof String given) || given.startsWith("#")) {
            return value;
        }
        if (embeddedOption.matcher(given).find() && !given.contains("://")) {
            throw new IllegalArgumentException("The value of " + option + " contains another option. " + SYNTAX_HINT);
        }
        if (option.equals("arg")) {
            throw new IllegalArgumentException("Each argument is an option of its own, such as arg.bank=user");
        }
        if (type == boolean.class && !given.matches("(?i)true|false")) {
            throw new IllegalArgumentException(option + " must be true or false, not " + TextUtils.quoted(given));
        }
        if (type == Duration.class && PROBABLY_SECONDS.matcher(given.strip()).matches()) {
            LOG.warn("{}={} is in milliseconds. For seconds, write {}s", option, given.strip(), given.strip());
        }
        if ((type == double.class || type == Double.class)
                && !DECIMAL_NUMBER.matcher(given.strip()).matches()) {
            throw new IllegalArgumentException(
                    option + " must be a number with a decimal point, such as 6.5, not " + TextUtils.quoted(given));
        }
        if (type == int.class || type == Integer.class) {
            return parseWholeNumber(option, given);
        }
        return type == long.class || type == Duration.class ? validateDuration(option, given) : value;
    }

    private static int parseWholeNumber(String option, String given) {
        try {
            return Integer.parseInt(given.strip());
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(
                    option + " must be a whole number"
                            + (WHOLE_NUMBER.matcher(given.strip()).matches() ? " of at most nine digits" : "")
                            + ", not "
                            + TextUtils.quoted(given),
                    e);
        }
    }

    private static String validateDuration(String option, String given) {
        String text = given.strip();
        if (text.isEmpty()
                || !(WHOLE_NUMBER.matcher(text).matches()
                        || DURATION.matcher(text).matches())) {
            throw new IllegalArgumentException(
                    option + " must be a whole number, or a duration such as 500ms, 2s or 1h30m, not "
                            + TextUtils.quoted(given));
        }
        return text.startsWith("+") ? text.substring(1) : text;
    }

    /** Splits a comma-separated option value, and omits blank items. */
    static List<String> splitList(@Nullable String list) {
        return list == null
                ? List.of()
                : Arrays.stream(list.split(","))
                        .map(item -> item.replace('\u00A0', ' ').strip())
                        .filter(item -> !item.isEmpty())
                        .toList();
    }

    static Path parseDirectory(String option, String text) {
        if (text.isBlank()) {
            throw new IllegalArgumentException(option + " is empty. Name a directory, or leave the option out");
        }
        if (TextUtils.hasControlCharacter(text) || text.matches("[A-Za-z]:[^\\\\/].*")) {
            throw new IllegalArgumentException(
                    option + " " + TextUtils.quoted(text) + " seems to have lost its backslashes."
                            + " In a properties file, write each backslash twice, or use forward slashes");
        }
        try {
            return Path.of(text);
        } catch (InvalidPathException e) {
            throw new IllegalArgumentException(
                    option + " " + TextUtils.quoted(text) + " is not a valid path: "
                            + TextUtils.printable(e.getReason()),
                    e);
        }
    }

    /** Removes the whitespace around a name that is given in an option, and rejects a blank name. */
    static @Nullable String stripName(String option, @Nullable String text) {
        if (text != null && text.isBlank()) {
            throw new IllegalArgumentException(option + " must not be empty");
        }
        return text == null ? null : text.strip();
    }
}
