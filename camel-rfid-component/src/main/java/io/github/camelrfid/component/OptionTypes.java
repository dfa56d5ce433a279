package io.github.camelrfid.component;

import io.github.camelrfid.internal.text.TextUtils;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.camel.spi.UriParam;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The options of an endpoint, and the checks of their values that Camel leaves out. */
final class OptionTypes {
    /** It quotes nothing, as what has run together may hold a password. */
    static final String FORM =
            "A URI's options begin with ? and are joined by &, as in 'rfid:mm:sim?minRssi=-60&delay=100'";

    private static final Logger LOG = LoggerFactory.getLogger(OptionTypes.class);
    private static final Map<String, Class<?>> TYPES = types();
    private static final Pattern NEXT_OPTION = Pattern.compile(
            "[?;,\\s](?:" + String.join("|", TYPES.keySet()) + ")(?:\\.\\w+)?=", Pattern.CASE_INSENSITIVE);
    private static final Pattern LIKE_SECONDS = Pattern.compile("[1-9]\\d?");
    private static final Pattern WHOLE = Pattern.compile("[-+]?\\d+");
    private static final Pattern DURATION =
            Pattern.compile("(\\d+d)?(\\d+h)?(\\d+m)?(\\d+s)?(\\d+ms)?|[-+]?[Pp][\\w.]+");

    private OptionTypes() {}

    private static Map<String, Class<?>> types() {
        Map<String, Class<?>> types = new TreeMap<>();
        for (Class<?> holder : List.of(RfidEndpoint.class, RfidConfiguration.class)) {
            for (Class<?> type = holder; type != null; type = type.getSuperclass()) {
                Arrays.stream(type.getDeclaredFields())
                        .filter(field ->
                                field.isAnnotationPresent(UriParam.class) && field.getType() != RfidConfiguration.class)
                        .forEach(field -> types.put(field.getName(), field.getType()));
            }
        }
        return types;
    }

    static Set<String> names() {
        return TYPES.keySet();
    }

    /**
     * The value to give to Camel, which passes over what it does not know in a number: minRssi=weak would be 0 and drop
     * every read, and maxTags=1m would be 60,000.
     */
    static Object checked(String name, Object value) {
        String plain = GivenOptions.plain(name);
        for (Map.Entry<String, Class<?>> option : TYPES.entrySet()) {
            if (GivenOptions.plain(option.getKey()).equals(plain)) {
                return checked(option.getKey(), option.getValue(), value);
            }
        }
        return value;
    }

    private static Object checked(String option, Class<?> type, Object value) {
        // Camel makes a list of an option that stands twice, and then text of that list, brackets and all.
        if (value instanceof List<?>) {
            throw new IllegalArgumentException(
                    "The option " + option + " has several values. Give it once; a list is written with commas");
        }
        if (!(value instanceof String given) || given.startsWith("#")) {
            return value;
        }
        if (NEXT_OPTION.matcher(given).find() && !given.contains("://")) {
            throw new IllegalArgumentException("The value of " + option + " runs on into another option. " + FORM);
        }
        if (option.equals("arg")) {
            throw new IllegalArgumentException("Each argument is an option of its own, such as arg.bank=user");
        }
        if (type == boolean.class && !given.matches("(?i)true|false")) {
            throw new IllegalArgumentException(option + " must be true or false, not " + TextUtils.quoted(given));
        }
        if (type == Duration.class && LIKE_SECONDS.matcher(given.strip()).matches()) {
            LOG.warn("{}={} is in milliseconds. For seconds, write {}s", option, given.strip(), given.strip());
        }
        if (type == int.class || type == Integer.class) {
            return wholeNumber(option, given);
        }
        return type == long.class || type == Duration.class ? duration(option, given) : value;
    }

    private static int wholeNumber(String option, String given) {
        try {
            return Integer.parseInt(given.strip());
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(
                    option + " must be a whole number"
                            + (WHOLE.matcher(given.strip()).matches() ? " of at most nine digits" : "") + ", not "
                            + TextUtils.quoted(given),
                    e);
        }
    }

    private static String duration(String option, String given) {
        String text = given.strip();
        if (text.isEmpty()
                || !(WHOLE.matcher(text).matches() || DURATION.matcher(text).matches())) {
            throw new IllegalArgumentException(
                    option + " must be a whole number, or a duration such as 500ms, 2s or 1h30m, not "
                            + TextUtils.quoted(given));
        }
        return text.startsWith("+") ? text.substring(1) : text;
    }
}
