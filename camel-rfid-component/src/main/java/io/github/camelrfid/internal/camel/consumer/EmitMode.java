package io.github.camelrfid.internal.camel.consumer;

import java.util.Locale;

/** The values of the option {@code emit}, which determines the kind of event in each message. */
public enum EmitMode {
    READS,
    ROUNDS,
    PRESENCE,
    PASSAGES;

    /** Returns true if the events come from a presence tracker, which needs every read. */
    public boolean tracksTags() {
        return this == PRESENCE || this == PASSAGES;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
