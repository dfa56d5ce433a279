package io.github.camelrfid.gateway.site;

import java.util.Comparator;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.regex.Pattern;

/** The passwords, tokens and placeholder values of a site file, which must not appear in a log or a response. */
public final class SiteFileSecrets {
    private static final String MASK = "xxxxxx";

    /**
     * Secrets shorter than this are not masked. A short secret such as "on" also occurs inside ordinary words. Masking
     * it would garble those words, and anyone could guess the secret from the missing letters.
     */
    private static final int MIN_CHARS = 4;

    private static final Pattern SECRET_NAME = Pattern.compile("(?i)pas+w|pwd|secret|key|token|auth|cookie|sig|code");

    /**
     * The secrets, longest first. If one secret contains another, masking the shorter secret first would leave the rest
     * of the longer secret visible.
     */
    private final Set<String> values = new ConcurrentSkipListSet<>(
            Comparator.comparingInt(String::length).reversed().thenComparing(Comparator.naturalOrder()));

    SiteFileSecrets() {}

    /** Remembers a secret, in plain and in percent-encoded form. */
    public void add(String value) {
        if (value.length() >= MIN_CHARS) {
            values.add(value);
            values.add(UriEncoding.encode(value));
        }
    }

    /** Remembers the value of an option, query parameter or header if its name suggests a secret. */
    void addIfSecret(String name, String value) {
        if (SECRET_NAME.matcher(name).find()) {
            add(value);
            add(value.substring(value.lastIndexOf(' ') + 1));
        }
    }

    /** Replaces each secret in the text. */
    public String mask(String text) {
        String masked = text;
        for (String value : values) {
            masked = masked.replace(value, MASK);
        }
        return masked;
    }
}
