package io.github.camelrfid.internal.reader;

import java.util.Locale;

/** Where a consumer's reads come from. Its text is the option's value. */
public enum Source {
    INVENTORY,
    DATABASE,
    PUSH;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
