package io.github.camelrfid.internal.camel.consumer;

import java.util.Locale;

/** What a consumer's messages are. Its text is the option's value. */
public enum EmitMode {
    READS,
    ROUNDS,
    PRESENCE;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
