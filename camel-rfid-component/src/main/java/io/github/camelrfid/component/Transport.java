package io.github.camelrfid.component;

import java.util.Locale;
import java.util.Set;

/** How a reader is attached. Its text is the word in a URI. */
@SuppressWarnings("ImmutableEnumChecker") // The sets cannot be changed.
enum Transport {
    TCP("sslContextParameters", "workerGroup"),
    SERIAL("baudRate", "dataBits", "stopBits", "parity", "rts", "dtr"),
    USB,
    LISTEN("allowedPeers", "readerNames", "maxConnections", "workerGroup"),
    SIM;

    /** The options that mean nothing on most others. */
    final Set<String> options;

    Transport(String... options) {
        this.options = Set.of(options);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
