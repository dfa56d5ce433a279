package io.github.camelrfid.component;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The options that stand in an endpoint's own URI. One that is set on the component may be meant for other endpoints. */
final class GivenOptions {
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
