package io.github.camelrfid.internal.options;

import java.util.Collection;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/**
 * The names of the options that are set in an endpoint's own URI, as opposed to on the component. The difference
 * matters for an option that does not apply to the endpoint. In the URI, such an option is an error. On the component
 * it is ignored, because it may be meant for other endpoints.
 */
public final class UriOptionNames {
    private final Set<String> names = new HashSet<>();

    public UriOptionNames(Collection<String> namesInUri) {
        namesInUri.forEach(name -> names.add(normalize(name)));
    }

    /** Camel accepts an option name in any case, and with dashes. */
    static String normalize(String name) {
        return name.replace("-", "").toLowerCase(Locale.ROOT);
    }

    boolean contains(String option) {
        return names.contains(normalize(option));
    }

    /** Throws an exception if one of the options is in the URI. The message is "The option NAME " plus the reason. */
    void reject(Collection<String> options, String reason) {
        for (String option : options) {
            if (contains(option)) {
                throw new IllegalArgumentException("The option " + option + " " + reason);
            }
        }
    }
}
