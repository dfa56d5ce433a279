package io.github.camelrfid.component;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.apache.camel.spi.UriParam;
import org.jspecify.annotations.Nullable;

/** The options that stand in an endpoint's own URI. One that is set on the component may be meant for other endpoints. */
final class GivenOptions {
    private final Set<String> names = new HashSet<>();

    GivenOptions(Collection<String> given) {
        given.forEach(name -> names.add(plain(name)));
    }

    /** Camel takes a name in any case, and with dashes. */
    private static String plain(String name) {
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
        Set<String> known = new TreeSet<>();
        for (Class<?> holder : List.of(RfidEndpoint.class, RfidConfiguration.class)) {
            for (Class<?> type = holder; type != null; type = type.getSuperclass()) {
                Arrays.stream(type.getDeclaredFields())
                        .filter(field ->
                                field.isAnnotationPresent(UriParam.class) && field.getType() != RfidConfiguration.class)
                        .forEach(field -> known.add(field.getName()));
            }
        }
        return known;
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
