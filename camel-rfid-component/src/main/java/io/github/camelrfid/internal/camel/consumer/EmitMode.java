package io.github.camelrfid.internal.camel.consumer;

import java.util.Locale;

/** The values of the option {@code emit}, which determines the kind of event in each message. */
public enum EmitMode {
    READS,
    ROUNDS,
    PRESENCE;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
