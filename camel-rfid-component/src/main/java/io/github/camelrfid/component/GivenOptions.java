package io.github.camelrfid.component;

import io.github.camelrfid.internal.text.Texts;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.camel.spi.UriParam;
import org.jspecify.annotations.Nullable;

/** The options that stand in an endpoint's own URI. One that is set on the component may be meant for other endpoints. */
final class GivenOptions {
    private static final Map<String, Class<?>> TYPES = types();
    private static final Pattern DURATION =
            Pattern.compile("(\\d+d)?(\\d+h)?(\\d+m)?(\\d+s)?(\\d+ms)?|[-+]?[Pp][\\w.]+");

    private final Set<String> names = new HashSet<>();

    GivenOptions(Collection<String> given) {
        given.forEach(name -> names.add(plain(name)));
    }

    /** Camel takes a name in any case, and with dashes. */
    static String plain(String name) {
        return name.replace("-", "").toLowerCase(Locale.ROOT);
    }

    boolean has(String option) {
        return names.contains(plain(option));
    }

    /** Refuses the first of these options that is given, as in "baudRate" + " does not apply to the transport tcp". */
    void refuse(Collection<String> options, String why) {
        for (String option : options) {
            if (has(option)) {
                throw new IllegalArgumentException("The option " + option + " " + why);
            }
        }
    }

    /** The names of all options of an endpoint. */
    static Set<String> known() {
        return TYPES.keySet();
    }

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

    /** Camel passes over what it does not know in a number: minRssi=strong would be 0, and drop every read. */
    static void requireNumbers(Map<String, Object> given) {
        given.forEach((name, value) -> TYPES.forEach((option, type) -> {
            if (value instanceof String text
                    && !text.startsWith("#")
                    && plain(option).equals(plain(name))) {
                boolean whole = text.strip().matches("[-+]?\\d+");
                if (!whole && (type == int.class || type == Integer.class)) {
                    throw new IllegalArgumentException(option + " must be a whole number, not " + Texts.quoted(text));
                }
                if (!whole
                        && (type == long.class || type == Duration.class)
                        && !DURATION.matcher(text.strip()).matches()) {
                    throw new IllegalArgumentException(
                            option + " must be a whole number, or a duration such as 500ms, 2s or 1h30m, not "
                                    + Texts.quoted(text));
                }
            }
        }));
    }

    /** The items of an option that is a list. */
    static List<String> items(@Nullable String list) {
        return list == null
                ? List.of()
                : Arrays.stream(list.split(","))
                        .map(String::strip)
                        .filter(item -> !item.isEmpty())
                        .toList();
    }
}
