package io.github.camelrfid.internal.reader;

import java.util.Locale;

/** The values of the option {@code source}, which says where a consumer's reads come from. */
public enum ReadSource {
    INVENTORY,
    DATABASE,
    PUSH;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
